// Three pipelines without enables. Each gets new operands in bursts of its own, while a generator never rests.
module mixer #(parameter [31:0] KEY = 1) (input clk, input [31:0] operand, output [31:0] result);
  genvar n;
  for (n = 0; n < 12; n = n + 1) begin : step
    wire [31:0] in;
    reg  [31:0] out = 0;
    if (n == 0) assign in = operand;
    else assign in = step[n-1].out;
    wire [31:0] a = (in ^ in >> 15) * (KEY + 2 * n), b = (a ^ a >> 13) * 32'hc2b2ae35;
    wire [31:0] c = (b ^ b >> 16) + (b << 3) + KEY, d = (c ^ c >> 11) * 32'h85ebca6b;
    always @(posedge clk) out <= d ^ d >> 14;
  end
  assign result = step[11].out;
endmodule

module bursts (input clk, input [31:0] salt, output reg [31:0] sum = 0);
  reg [31:0] noise = 1, x = 0, y = 0, z = 0;
  wire [31:0] p, q, r;
  mixer #(3) first (clk, x, p);
  mixer #(5) second (clk, y, q);
  mixer #(7) third (clk, z ^ salt, r);
  always @(posedge clk) begin
    noise <= noise * 1664525 + 1013904223;
    if (noise[31:26] == 1) x <= noise;
    if (noise[31:26] == 2) y <= noise;
    if (noise[31:26] == 3) z <= noise;
    sum <= sum * 31 + (p ^ q) + r;
  end
endmodule
