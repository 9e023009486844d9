module deeper #(parameter N = 0);
  if (N >= 0) deeper #(N + 1) it ();
endmodule

module top;
  deeper it ();
endmodule
