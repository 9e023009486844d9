// Memories, arrays that are split into nets, and variables that are part net and part state.
module dut (input clk, input [31:0] in, output [63:0] out);
  reg [15:0] ram[0:7];
  reg [7:0] counts[0:3];
  reg [7:0] decoded[0:3];
  reg [7:0] stages[0:2];
  reg [7:0] forwarded = 0;
  reg [7:0] halves;
  wire [7:0] taps[0:3];
  integer i;

  initial begin
    for (i = 0; i < 8; i = i + 1) ram[i] = i;
    for (i = 0; i < 4; i = i + 1) counts[i] = 0;
    stages[1] = 0;
    stages[2] = 0;
    halves[7:4] = 0;
  end

  always @(posedge clk) begin
    if (in[3]) ram[in[2:0]][7:0] <= in[15:8];
    if (in[4]) ram[in[2:0]][15:8] <= in[23:16];
    if (in[5]) ram[in[11:8]] <= 0;
  end

  always @(posedge clk) begin
    if (in[6]) counts[in[1:0]] = counts[in[1:0]] + 1;
    counts[in[3:2]][7] = in[7];
    forwarded <= counts[in[5:4]];
  end

  always @* begin
    for (i = 0; i < 4; i = i + 1) decoded[i] = i;
    decoded[in[26:24]] = in[7:0];
  end

  always @* stages[0] = in[31:24];
  always @(posedge clk) begin
    stages[1] <= stages[0];
    stages[2] <= stages[1];
  end

  always @* halves[3:0] = in[3:0];
  always @(posedge clk) halves[7:4] <= halves[3:0];

  assign taps[0] = in[7:0];
  for (genvar k = 1; k < 4; k = k + 1) assign taps[k] = taps[k-1] + k;

  assign out = {ram[in[30:28]], forwarded, decoded[in[17:16]], stages[{in[9], !in[9] & in[8]}], halves, taps[in[21:20]]};
endmodule
