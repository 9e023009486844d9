// Gates, inertial delays and user-defined primitives.
primitive choose(out, select, a, b);
  output out;
  input select, a, b;
  table
    0 1 ? : 1;
    0 0 ? : 0;
    1 ? 1 : 1;
    1 ? 0 : 0;
  endtable
endprimitive

primitive flop(q, clk, d, clear);
  output q;
  input clk, d, clear;
  reg q;
  initial q = 1;
  table
    ? ? 1 : ? : 0;
    r 0 0 : ? : 0;
    r 1 0 : ? : 1;
    n ? 0 : ? : -;
    ? * 0 : ? : -;
    ? ? n : ? : -;
  endtable
endprimitive

module gates;
  reg a = 0, b = 0, c = 0, pulse = 0;
  wire [1:0] pair;
  nand (n, a, b, c);
  xnor (x, a, b);
  not (p, q, a);
  or both[1:0] (pair, {a, b}, c);
  choose (chosen, a, b, c);
  flop state (stored, a, b, c);

  wire slow, uneven;
  assign #3 slow = pulse;
  buf #(1, 4) (uneven, pulse);

  initial begin
    repeat (2) begin
      #1 b = ~b;
      repeat (2) begin
        #1 a = ~a;
        #1 $display("%b%b%b: %b %b %b%b %b %b %b", a, b, c, n, x, p, q, pair, chosen, stored);
      end
    end
    c = 1;
    #1 $display("%b %b", pair, stored);
    $monitor("%0t %b %b", $time, slow, uneven);
    pulse = 1;
    #2 pulse = 0;
    #10 pulse = 1;
    #5 pulse = 0;
  end
endmodule
