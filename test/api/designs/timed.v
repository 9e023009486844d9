`timescale 1ns / 1ps
module timed;
  reg clk = 0;
  always #5 clk = ~clk;
  reg [31:0] count = 0;
  wire [31:0] step = 1;
  always @(posedge clk) count <= count + step;
  initial begin
    repeat (1000) @(posedge clk);
    $display("%0d at %0d", count, $time);
    #2.5 $error("late");
    #100 $finish;
  end
  final $display("final %0d", count);
endmodule
