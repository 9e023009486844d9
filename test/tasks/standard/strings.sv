// The operators and methods of string (IEEE 1800, 6.16).
module top;
  string s = "Hello", t;
  reg [39:0] bits = 40'h00_41_00_42_43;

  initial begin
    t = {s, ", ", "world"};
    $display("%s %0d %s %s", t, t.len(), t.toupper(), t.tolower());
    $display("[%s][%s][%s]", t.substr(7, 11), t.substr(7, 12), t.substr(3, 2));
    $display("%0d %0d %0d", s[1], s.getc(4), s.getc(5));
    s.putc(0, "J");
    s.putc(9, "x");
    s[4] = "y";
    $display("%s %s", s, {3{s}});
    $display("%0d %0d %0d %0d", s == "Jelly", s != t, s < t, s >= t);
    $display("%0d %0d", s.compare("jelly") < 0, s.icompare("jelly"));
    t = string'(bits);
    $display("%s %0d", t, t.len());
    t = "1_01f.5";
    $display("%0d %0d %0d %0d", t.atoi(), t.atohex(), t.atooct(), t.atobin());
    t = "2.5e1 m";
    $display("%f", t.atoreal());
    t.itoa(-12); $write("%s ", t);
    t.hextoa(255); $write("%s ", t);
    t.octtoa(8); $write("%s ", t);
    t.bintoa(5); $write("%s ", t);
    t.realtoa(0.25); $display("%s", t);
  end
endmodule
