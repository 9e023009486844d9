// Makes its own clock, and prints something else under Verilator if asked to.
`timescale 1ns / 1ps
module own_clock;
  reg clk = 0;
  always #2.5 clk = ~clk;

  integer count = 0;
  always @(posedge clk) count <= count + 1;

  initial begin
    repeat (7) @(negedge clk);
    $display("count %0d at %0t", count, $realtime);
`ifdef VERILATOR
    if ($test$plusargs("differ")) #10 $display("only here");
`endif
    $finish;
  end
endmodule
