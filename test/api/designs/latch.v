module latch (input clk, input open, input [3:0] d, output reg [3:0] held, output reg [3:0] third);
  reg [3:0] count = 0;
  always @(posedge clk) count <= count + 1;
  always_latch if (open) held = d;
  always_latch if (count == 3) third = count + d;
endmodule
