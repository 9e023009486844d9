module two_clocks (input fast, input slow, input rst_n, output reg [3:0] a, output reg [3:0] b);
  always @(posedge fast or negedge rst_n) if (!rst_n) a <= 9; else a <= a + 1;
  always @(negedge slow) b <= a;
endmodule
