// Counts the edges of a second clock, and adds that count up in each cycle.
module pulses (input clk, input pulse, output reg [7:0] total = 0);
  reg [7:0] seen = 0;
  always @(posedge pulse) seen <= seen + 1;
  always @(posedge clk) total <= total + seen;
endmodule
