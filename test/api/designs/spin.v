module spin;
  reg flag = 0;
  initial forever #0 flag = ~flag;
endmodule
