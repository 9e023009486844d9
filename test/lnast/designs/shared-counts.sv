// Clocked blocks that each add to one count with a blocking assignment. No addition may be lost.
module dut (input clk, input [31:0] in, output [63:0] out);
  reg [7:0] same_clock = 0, two_clocks = 0;
  reg [7:0] histogram[0:1];
  wire copy = clk;

  initial for (int k = 0; k < 2; k++) histogram[k] = 0;

  always @(posedge clk) if (in[8]) same_clock = same_clock + 1;
  always @(posedge clk) if (in[9]) same_clock = same_clock + 2;

  always @(posedge clk) if (in[10]) two_clocks = two_clocks + 1;
  always @(posedge copy) if (in[11]) two_clocks = two_clocks + 2;

  always @(posedge clk) histogram[in[12]] = histogram[in[12]] + 1;
  always @(posedge clk) histogram[in[13]] = histogram[in[13]] + 2;

  assign out = {same_clock, two_clocks, histogram[0], histogram[1]};
endmodule
