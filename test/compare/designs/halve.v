// Takes a token only in every third cycle, so that those behind it are stopped.
module halve (
  input clk,
  input [79:0] a, input a_valid, output a_ready,
  output [79:0] b, output b_valid, input b_ready
);
  reg [1:0] waited = 0;
  assign b = a >> 1;
  assign b_valid = a_valid && waited == 2;
  assign a_ready = b_ready && waited == 2;
  always @(posedge clk) if (a_valid) waited <= a_ready ? 0 : waited == 2 ? 2 : waited + 1;
endmodule
