// Two versions of one design, whose state has other names and sizes.
module adder (input clk);
`ifdef EDITED
  reg [7:0] total = 0;
  always @(posedge clk) total <= total + 3;
`else
  reg [7:0] sum = 0;
  always @(posedge clk) sum <= sum + 3;
`endif
endmodule

module registers (input clk);
  reg [3:0] words[0:3];
  adder lane[1:0] (clk);
`ifdef EDITED
  reg [11:0] count_q = 0;
  reg armed = 1;
  adder right (clk);
  always @(posedge clk) {armed, count_q, words[1]} <= {1'b0, count_q + 12'd1, words[0]};
`else
  reg [7:0] count = 0;
  adder left (clk);
  always @(posedge clk) {count, words[1]} <= {count + 8'd1, words[0]};
`endif
endmodule
