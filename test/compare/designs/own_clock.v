// Makes its own clock, and prints something else under Verilator if asked to.
// It shows a memory that is reached through the hierarchy, for a test to load a program into.
`timescale 1ns / 1ps
module bank;
  reg [63:0] odd__name[16:1039];
endmodule

module own_clock;
  reg clk = 0;
  always #2.5 clk = ~clk;

  bank bank ();
  wire [63:0] first = bank.odd__name[16];
  always @(posedge clk) bank.odd__name[16] <= first + 1;

  initial begin
    repeat (7) @(negedge clk);
    begin
      reg [63:0] seen;
      seen = first;
      $display("%m: %h at %0t", seen, $realtime);
    end
`ifdef VERILATOR
    if ($test$plusargs("differ")) #10 $display("only here");
`endif
    $finish;
  end
endmodule
