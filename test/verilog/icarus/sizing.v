// The width and signedness of an expression come from its operands and from its context.
module sizing;
  reg [3:0] a, b;
  reg signed [3:0] s;
  reg signed [7:0] t;
  reg [7:0] r;
  reg [69:0] wide;
  integer i;
  parameter SUM = 4'hf + 4'h1;
  parameter [7:0] WIDE_SUM = 4'hf + 4'h1;
  parameter signed NEGATIVE = 4'hf;

  initial begin
    a = 15; b = 1; s = -3; t = -100; i = -7;
    r = a + b;         $display("carry kept %0d, lost %0d, in braces %0d", r, a + b, {a + b});
    r = (a + b) >> 1;  $display("shifted carry %0d", r);
    r = s;             $display("sign extended %h", r);
    r = s + a;         $display("unsigned context %h", r);
    r = s + 4'sd1;     $display("signed context %h", r);
    r = s[3:0];        $display("a select is unsigned %h", r);
    r = ~a;            $display("extended, then inverted %h", r);
    r = -b;            $display("extended, then negated %h", r);
    r = s >>> 1;       $display("arithmetic shift %h", r);
    r = (s >>> 1) + b; $display("logical in an unsigned context %h", r);
    r = b ? s : t;     $display("both arms signed %h", r);
    r = b ? s : a;     $display("one arm unsigned %h", r);
    r = $signed(a);    $display("$signed %h, $unsigned %0d", r, $unsigned(s));
    $display("compare %b %b %b %b", s < 0, s < b, s == -3, s == 4'd13);
    $display("divide %0d %0d %0d %0d", t / s, t % s, i / 2, i % 2);
    $display("power %0d %0d %0d %0d %0d", 2 ** a, s ** 3, -1 ** i, 3 ** i, 1 ** i);
    $display("reduce %b%b%b%b%b%b", &a, ~&a, |b, ~|b, ^b, ~^b);
    $display("logic %b%b%b%b", a && 0, a || 0, !a, a ~^ b);
    wide = -1;         $display("%h", wide);
    wide = 1 << 69;    $display("%h", wide);
    wide = {2{a, {3{b}}, {0{a}}}};
    $display("%h", wide);
    $display("parameters %0d %0d", WIDE_SUM, NEGATIVE);
    {r, a} = 12'habc;
    {a, b} = {b, a};
    $display("%h %h %h", r, a, b);
  end
endmodule
