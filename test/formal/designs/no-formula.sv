module delayed (input clk, input d, output logic q);
  always @(posedge clk) q <= #1 d;
endmodule

module timed (input clk, output logic [63:0] q);
  always @(posedge clk) q <= $time;
endmodule

module scaled #(parameter real BY = 1.5) (input [7:0] a, output [7:0] y);
  assign y = 8'($rtoi(a * BY));
endmodule

// Equal, but only to someone who knows floating point.
module scaled_by_sum (input [7:0] a, output [7:0] y);
  assign y = 8'($rtoi(a + a * 0.5));
endmodule
