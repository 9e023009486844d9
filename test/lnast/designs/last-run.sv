// Blocks without a clock whose result depends on when they ran.
module dut (input clk, input [31:0] in, output [63:0] out);
  reg [7:0] previous = 0, current = 0, either = 0;
  wire [7:0] a = in[7:0], b = in[15:8];
  reg turn = 0;

  always @* begin
    previous = current;
    current = a;
  end

  always @(posedge clk) turn <= !turn;
  always @* either = b;
  always @* either = turn;

  assign out = {previous, current, either};
endmodule
