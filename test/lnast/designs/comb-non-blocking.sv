// Non-blocking assignments in combinational blocks: reads see the settled values, and the last write wins.
module dut (input clk, input [31:0] in, output [63:0] out);
  reg [7:0] early = 0, late = 0, both = 0;

  always @* begin
    early <= 0;
    if (in[0]) early <= late + 1;
    late <= in[15:8];
  end

  always @* begin
    if (in[1]) both[3:0] <= in[19:16];
    both = in[31:24];
  end

  assign out = {early, late, both};
endmodule
