// MUL, MULH, MULHSU and MULHU in one cycle.
//
// Each operand gains a 33rd bit, its sign or a zero, so that one signed multiplier serves all four.
module multiplier (
    input  wire [ 1:0] op,     // the low bits of funct3
    input  wire [31:0] a,
    input  wire [31:0] b,
    output wire [31:0] result
);
  localparam [1:0] MUL = 2'b00, MULH = 2'b01, MULHU = 2'b11;

  wire signed [32:0] wide_a = {op != MULHU && a[31], a};
  wire signed [32:0] wide_b = {op == MULH && b[31], b};
  wire signed [63:0] product = wide_a * wide_b;

  assign result = op == MUL ? product[31:0] : product[63:32];
endmodule
