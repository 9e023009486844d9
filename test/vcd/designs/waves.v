// Signals of each shape in a small hierarchy. DUMP is the call that chooses what to dump.
`timescale 1ns / 100ps
module stage (
    input clk,
    input [3:0] in,
    output reg [3:0] out = 0
);
  always @(posedge clk) out <= in + 1;
endmodule

module top;
  reg clk = 0;
  reg [0:3] count = 0;
  reg [69:0] wide = 1;
  integer down = 2;
  real level = 0.5;
  wire [3:0] result;

  stage first (clk, count, result);
  genvar i;
  for (i = 0; i < 2; i = i + 1) begin : lane
    wire tap = count[i+2];
  end

  always #2.5 clk = !clk;

  always @(posedge clk) begin
    count <= count + 1;
    wide <= wide << 13 | wide >> 57;
    down <= down - 1;
    level <= level * -1.5;
  end

  initial begin
    $dumpfile("waves.vcd");
    `DUMP;
    #21 $dumpoff;
    #10 $dumpon;
    #5 $dumpall;
    #10 $dumpflush;
    $finish;
  end
endmodule
