module top;
  wire total = 1;
  wire b = totl;
endmodule
