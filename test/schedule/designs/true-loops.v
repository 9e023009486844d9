// A set-reset latch made of gates, across two modules.
module gate (input a, input b, output y);
  assign y = !(a || b);
endmodule

module true_loops;
  reg set = 0, reset = 1;
  wire q, q_n;
  gate upper (reset, q_n, q);
  gate lower (set, q, q_n);
  always @(posedge q) $display("set at %0d", $time);
  initial begin
    #1 reset = 0;
    #1 $display("%b %b", q, q_n);
    #1 set = 1;
    #1 set = 0;
    #1 $display("%b %b", q, q_n);
    #1 reset = 1;
    #1 $display("%b %b", q, q_n);
  end
endmodule
