module imports;
  import "DPI-C" function int triple(input int value);
  initial $display("%0d", triple(14));
endmodule
