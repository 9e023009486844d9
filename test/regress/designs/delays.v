// Fails with no clock to count cycles of.
`timescale 1ns / 1ps
module delays;
  integer n = 0;
  initial begin
    repeat (9) #1.5 n = n + $urandom % 9;
    #3 $fatal(1, "n is %0d", n);
  end
endmodule
