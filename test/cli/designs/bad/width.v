module top;
  reg [2000000000:0] huge;
endmodule
