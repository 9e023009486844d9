// Where four-state simulators give X or Z, the value is 0. A comparison with a literal X or Z never matches.
module unknowns;
  reg [7:0] unset, memory[1:2], grid[2][2];
  reg [1:0][3:0] nibbles = 8'hff;
  wire [3:0] open = 4'bz;
  int i;

  initial begin
    $display("%h %h %h", unset, open, 8'b1x1z_0000);
    $display("%b%b%b", unset === 'x, unset !== 8'bz, 4'bx === 4'bx);
    memory = '{default: 8'hff};
    grid = '{default: 8'hff};
    i = 2;
    $display("%h %h %h %h", memory[i+1], memory[i-3], grid[0][i], nibbles[0][i+:4]);
    grid[0][i] = 0;
    nibbles[0][i+:4] = 0;
    $display("%h %h", grid[1][0], nibbles);
    $display("%0d %0d", i / unset, i % unset);
  end
endmodule
