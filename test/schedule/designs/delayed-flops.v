// Flops with a delay, which are processes, and share one thread where they share their triggers.
module tap (input clk, input rst, input [1:0] mode, input [7:0] d, output reg [7:0] q);
  always @(posedge clk or posedge rst)
    if (rst) q <= #1 8'd1;
    else case (mode)
      0: q <= #1 d;
      1: if (d[0]) q <= #2 q + d;
      2: q[3:0] <= #1 d[7:4];
    endcase
endmodule

module delayed_flops;
  reg clk = 0, rst = 0;
  always #5 clk = !clk;
  reg [7:0] count = 0;
  always @(posedge clk) count <= #1 count + 8'd37;
  wire [7:0] a, b, c;
  tap first (clk, rst, count[1:0], count, a), second (clk, rst, count[2:1], a, b), third (clk, rst, a[1:0], b, c);
  initial begin
    #2 rst = 1;
    #1 rst = 0;
    repeat (24) @(posedge clk) #3 $display("%h %h %h", a, b, c);
    $finish;
  end
endmodule
