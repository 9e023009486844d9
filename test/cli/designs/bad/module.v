module top;
  absent it ();
endmodule
