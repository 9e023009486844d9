// Much is steady for long, and then changes after all: by a poke, by a rare value, and through a memory.
module lane (input clk, input rst_n, input [3:0] mode, input [31:0] in, output reg [31:0] out);
  reg [31:0] table_ [0:7];
  reg trapped, seen;
  integer i;
  initial for (i = 0; i < 8; i = i + 1) table_[i] = i * 77;
  wire [31:0] scale = table_[mode[2:0]] * 3 + mode;
  reg [31:0] scaled;
  always @(posedge clk or negedge rst_n)
    if (!rst_n) {trapped, seen, out, scaled} <= 0;
    else begin
      scaled <= scale;
      seen <= trapped;
      if (in[31:24] == 8'h5a) trapped <= !trapped;
      if (seen && in[7:0] == 3) table_[in[10:8]] <= in;
      out <= seen ? out - scaled : mode[3] ? out ^ in : out + in * scaled;
    end
endmodule

module rare (input clk, input rst_n, input [3:0] mode, output [31:0] sum);
  reg [31:0] noise = 1;
  always @(posedge clk) noise <= noise * 1664525 + 1013904223;
  wire [31:0] outs[0:2];
  genvar n;
  for (n = 0; n < 3; n = n + 1) begin : lanes
    lane lane (clk, rst_n, mode + n[3:0], noise * (2 * n + 1), outs[n]);
  end
  assign sum = outs[0] + outs[1] + outs[2];
endmodule
