// A counter behind a wrapper, for tracing from the API.
module core (
    input clk,
    output reg [7:0] count = 0
);
  always @(posedge clk) count <= count + 1;
endmodule

module top (
    input clk,
    output [7:0] count
);
  core core (clk, count);
  core core2 (.clk(clk));
endmodule
