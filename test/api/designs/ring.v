module ring (input enable, output a);
  wire b, c;
  assign a = ~(c & enable);
  assign b = a;
  assign c = b;
endmodule
