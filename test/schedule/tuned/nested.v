// A rare event at the top, in the very cycle in which it changes a setting of each stage.
module unit (input clk, input load, input [31:0] in, output reg [31:0] out = 0);
  reg [31:0] setting = 0, cube = 0;
  always @(posedge clk) begin
    if (load) setting <= in;
    cube <= setting * setting * setting;
    out <= out + cube + in;
  end
endmodule

module nested (input clk, output [31:0] sum);
  reg [31:0] noise = 1, loads = 0;
  reg [15:0] count = 0;
  wire load = count == 777;
  wire [31:0] a, b;
  always @(posedge clk) begin
    noise <= noise * 1664525 + 1013904223;
    count <= count + 1;
    if (load) loads <= loads + 1;
  end
  unit first (clk, load, noise, a), second (clk, load, ~noise, b);
  assign sum = a + b + loads;
endmodule
