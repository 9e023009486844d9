// An image fills an array row by row from the lowest indexes, and an address names a row (IEEE 1800, 21.4).
// %p prints each dimension from its left bound (21.2.1.7). An x or z digit reads as 0.
module top;
  reg [7:0] grid[1:3][1:0];
  string text = "hi";
  integer file;

  initial begin
    file = $fopen("image.txt", "w");
    $fwrite(file, "1 2 x3 @3 1z");
    $readmemh("image.txt", grid);
    $display("%p %p %p", grid, text, 8'd7);
  end
endmodule
