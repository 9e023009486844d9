module leaf (input a);
endmodule

module top;
  leaf it (.nowhere(1));
endmodule
