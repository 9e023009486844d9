// Arithmetic, shifts and selects, with mixed widths and signs.
module top (
    input clk,
    input [3:0] control,
    input [127:0] data,
    output [39:0] sum,
    output [11:0] product,
    output [5:0] quotient,
    output [5:0] remainder,
    output [47:0] shifts,
    output [9:0] flags,
    output [3:0] window,
    output reg [15:0] patched,
    output reg [7:0] chosen
);
  wire signed [7:0] a = data[7:0];
  wire signed [4:0] b = data[12:8];
  wire [34:0] wide = data[50:16];
  wire [0:19] reversed = data[83:64];

  assign sum = wide - data[127:90] + control;
  assign product = a * b + $signed(data[60:58]) - a;
  assign quotient = a / b;
  assign remainder = a % b;
  assign shifts[11:0] = a >>> control;
  assign shifts[23:12] = a >> control;
  assign shifts[47:24] = wide << data[100:96];
  assign flags = {a < b, a >= b, wide[4:0] > b, a == b, &control, ^wide, ~^a, !b, a && control, a != -1};
  assign window = reversed[control+:4];

  always @* begin
    patched = data[15:0];
    patched[control+:3] = b[2:0];
    casez (data[107:104])
      4'b1???: chosen = -a;
      4'b01?0: chosen = a ^~ b;
      4'd1, 4'd2: chosen = ~a | wide[7:0];
      default: chosen = 8'h5a;
    endcase
  end
endmodule
