// Swaps two nibbles, with no clock. Its output has a name that Pyrope reserves.
module swap (
  input [7:0] mask,
  input [3:0] a, input [3:0] b, input in_valid, output in_stop,
  output [7:0] in, output out_valid, input out_stop
);
  assign in = {a, b} ^ mask;
  assign out_valid = in_valid;
  assign in_stop = out_stop;
endmodule
