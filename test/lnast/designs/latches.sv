// Values that are held on some path.
module dut (input clk, input [31:0] in, output [63:0] out);
  reg [7:0] plain = 0, self = 0, seen, part = 0, deferred = 0, one_bit = 0;

  always @* begin
    if (in[0]) plain = in[15:8];
    seen = plain + 1;
  end

  always @* self = in[1] ? in[23:16] : self;

  always @* begin
    part[3:0] = in[11:8];
    if (in[2]) part[7:4] = in[15:12];
  end

  always @* if (in[3]) deferred <= in[31:24];

  always @* one_bit[in[6:4]] = in[7];

  assign out = {plain, self, seen, part, deferred, one_bit};
endmodule
