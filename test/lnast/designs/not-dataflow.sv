// Blocks that only a process gets right.
module pass (input a, output y);
  assign y = a;
endmodule

module dut (input clk, input [31:0] in, output [63:0] out);
  reg [7:0] ones, rest, sum, count = 0, sampled = 0, last_wins = 0;
  reg [7:0] table_[0:7];
  reg half = 0;
  wire slow;
  integer i;

  initial for (int k = 0; k < 8; k++) table_[k] = k;
  always @(posedge clk) table_[in[2:0]] <= in[15:8];

  // The number of iterations depends on data.
  always @* begin
    ones = 0;
    for (rest = in[7:0]; rest != 0; rest = rest >> 1) ones = ones + rest[0];
  end

  always @* begin
    sum = 0;
    for (i = 0; i < in[18:16]; i = i + 1) sum = sum + table_[i];
  end

  // The divided clock rises before `count` changes.
  always @(posedge clk) half = !half;
  pass buffer (half, slow);
  always @(posedge clk) count <= count + 1;
  always @(posedge slow) sampled <= count;

  always @(in[0]) if (in[0]) last_wins = 1;
  always @(posedge clk) if (in[1]) last_wins <= last_wins + 2;

  assign out = {ones, sum, sampled, last_wins};
endmodule
