// Bit, part and element selects in either direction, with constant and variable indexes.
module selects;
  reg [11:4] down;
  reg [4:11] up;
  reg [3:-4] around;
  reg [3:0][7:0] bytes;
  reg [7:0] grid[2:1][3:5];
  reg [7:0] memory[-2:1];
  reg [2:0] narrow;
  integer i, j;

  initial begin
    down = 8'b1100_1010; up = down; around = down; bytes = 32'h44332211;
    $display("%b %b %b %b", down[11:8], up[4:7], around[-1:-4], bytes[2][7:4]);
    for (i = 4; i < 10; i = i + 1)
      $display("%b%b %b %b %b %b %b", down[i], up[i], down[i+:3], down[i+2-:3], up[i+:3], up[i+2-:3], around[i-8+:3]);
    for (i = 2; i < 13; i = i + 2) begin
      down = 0; up = 0;
      down[i+:3] = 3'b101;
      up[i-:3] = 3'b110;
      $display("partly outside %b %b", down, up);
    end
    narrow = 5; down = 0; down[narrow] = 1; $display("%b", down);
    i = 1; bytes[i] = 8'hee; bytes[2][i*4+:4] = 4'hd; $display("%h %h", bytes, bytes[i]);
    for (i = 1; i <= 2; i = i + 1) for (j = 3; j <= 5; j = j + 1) grid[i][j] = i * 16 + j;
    i = 2; j = 4; grid[i][j][7:6] = 2'b11;
    for (i = 1; i <= 2; i = i + 1) $display("%h %h %h", grid[i][3], grid[i][4], grid[i][5]);
    for (i = -3; i < 3; i = i + 1) memory[i] = i;
    for (i = -2; i < 2; i = i + 1) $display("%h", memory[i]);
  end
endmodule
