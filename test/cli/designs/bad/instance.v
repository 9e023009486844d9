module again;
  again it ();
endmodule

module top;
  again it ();
endmodule
