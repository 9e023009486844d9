// A memory of any shape beside a smaller one, and a port through which a test stores a word.
module memories #(
    parameter WIDTH = 32,
    parameter FIRST = 0,
    parameter OTHER = 4
) (
    input wire clk,
    input wire store,
    input wire [31:0] index,
    input wire [WIDTH-1:0] value,
    output wire [31:0] unrelated
);
  reg [WIDTH-1:0] main[FIRST:FIRST+255];
  reg [31:0] other[0:OTHER-1];

  always @(posedge clk) if (store) main[index] <= value;
  assign unrelated = other[index];
endmodule
