// A later version of some of `sample.sv`. `format-1.transforms` leads to it, so leave it as it is.
`timescale 1ns / 1ps

module lane (input clk, output reg [47:0] total = 0);
  reg [7:0] window[0:3];
  reg [1:0] slot = 0;
  always @(posedge clk) begin
    window[slot] <= window[slot] + 1;
    slot <= slot + 1;
    total <= total + window[slot];
  end
endmodule

module sample;
  reg clk = 0;
  always #5 clk = ~clk;
  lane near (clk);
  lane far (clk);
  reg [7:0] \#1 = 0, limit = 0, held = 9;
  always @(posedge clk) {\#1 , limit, held} <= {held, \#1 , limit};
endmodule
