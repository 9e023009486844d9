// Blocks that assign on every path, in ways that take some reasoning to see.
module dut (input clk, input [31:0] in, output [63:0] out);
  wire [1:0] s = in[1:0];
  wire [7:0] a = in[15:8], b = in[23:16];
  reg [7:0] full, chain, wild, negated, overridden, guarded, scratch, ranged, halves;

  always @* case (s) 0: full = a; 1: full = b; 2: full = ~a; 3: full = ~b; endcase

  always @*
    if (s == 0) chain = a;
    else if (s == 1) chain = b;
    else if (s == 2) chain = 1;
    else if (s == 3) chain = 2;

  always @* casez (in[19:0]) {1'b1, 19'b?}: wild = a; {2'b01, 18'b?}: wild = b; {2'b00, 18'b?}: wild = 3; endcase

  always @* begin
    if (s[0]) negated = a;
    if (!s[0]) negated = b;
  end

  always @* begin
    overridden = 0;
    if (s[0]) overridden[3:0] = a[3:0];
    if (s[1]) overridden[5:2] = overridden[3:0] + 1;
  end

  always @* begin
    guarded = 0;
    if (s == 2) scratch = a + b;
    if (s[1] && !s[0]) guarded = scratch;
    scratch = 0;
  end

  always @* begin
    if (a < 100) ranged = 1;
    if (a >= 100) ranged = 2;
  end

  always @* halves[3:0] = a[7:4];
  always @* halves[7:4] = halves[3:0] + b[3:0];

  assign out = {full, chain, wild, negated, overridden, guarded, ranged, halves};
endmodule
