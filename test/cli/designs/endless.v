// Makes its own clock, and prints a line in every thousandth cycle, forever.
`timescale 1ns / 1ns
module endless;
  reg clk = 0;
  always #5 clk = ~clk;

  integer cycle = 0;
  always @(posedge clk) begin
    cycle <= cycle + 1;
    if (cycle % 1000 == 0) $display("cycle %0d", cycle);
  end

  final $display("final");
endmodule
