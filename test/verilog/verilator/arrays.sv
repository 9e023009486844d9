// Unpacked arrays as values, parameters and ports.
module scaled #(parameter int FACTORS[3] = '{1, 1, 1}, parameter type word_t = logic) (
  input  word_t in [3],
  output word_t out[2:0]
);
  always_comb foreach (in[i]) out[i] = word_t'(in[i] * FACTORS[i]);
endmodule

module arrays #(START = 1);
  localparam logic [7:0] PRIMES[5] = '{2, 3, 5, 7, 11};
  localparam logic [3:0][31:0] WORDS = {32'hd, 32'hc, 32'hb, 32'ha};
  byte in[3] = '{1, 2, 3}, out[2:0];
  int grid[2][3], row[3], big[1000], twin[1000];
  scaled #(.FACTORS('{2, 3, 4}), .word_t(byte)) scale (.*);

  function automatic int total(int values[3], int bias = 100);
    total = bias;
    foreach (values[i]) total += values[i];
  endfunction

  initial begin
    #START;
    #1 $display("%0d %0d %0d", out[0], out[1], out[2]);
    for (int i = 0; i < 4; i++) $write("%0d:%0h ", PRIMES[i+32'(in[0])], WORDS[i+32'(in[0])-1]);
    grid = '{'{1, 2, 3}, '{default: 9}};
    row = grid[0];
    grid[1][0:1] = row[1:2];
    foreach (grid[i, j]) $write("%0d", grid[i][j]);
    $display(" %0d %0d %b", total(row), total(.bias(0), .values(grid[1])), row == grid[0]);
    big = '{default: 7};
    big[999] = 8;
    twin = big;
    $display("%0d %0d", twin[0], twin[999]);
    $display("%0d %0d %0d %0d %0d", $size(grid, 2), $left(out), $high(row), $dimensions(WORDS), $bits(grid));
  end
endmodule
