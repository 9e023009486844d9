// Values too wide to spell out limb by limb, and registers that trade places.
module wide;
  reg clk = 0;
  reg [999:0] a = {40{25'h1b3_57d9}}, b = {50{20'h9_e377}};
  reg [10:0] by = 0;
  reg signed [69:0] x = -70'sd123456789012345678901, y = 70'sd987654321;
  always @(posedge clk) begin
    {a, b} <= {b ^ (a << by), a + (b >> by) + $unsigned($signed(b) >>> by[8:0])};
    {x, y} <= {y * x + a[69:0], x};
    by <= by * 11'd5 + 11'd97;
    $display("%h %h %0d %0d %h", a[by % 900 +: 40], a * b, x / (y >>> 33 | 70'sd1), x % 70'sd1000003, b[39:0] ** by[2:0]);
  end
  initial repeat (24) #1 clk = !clk;
endmodule
