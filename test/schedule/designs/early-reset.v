// A reset that is asserted from the start and ends before the first clock, with and without a delay in the flop.
module early_reset;
  reg clk, rst_n;
  reg [3:0] plain, delayed;
  always @(posedge clk or negedge rst_n) if (!rst_n) plain <= 9; else plain <= plain + 1;
  always @(posedge clk or negedge rst_n) if (!rst_n) delayed <= #1 5; else delayed <= #1 delayed + 1;
  initial begin
    {clk, rst_n} = 0;
    #3 rst_n = 1;
    #2 clk = 1;
    #2 $display("%0d %0d", plain, delayed);
  end
endmodule
