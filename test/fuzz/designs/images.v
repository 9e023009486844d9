// Reads image.hex in each of the ways that there are.
module images #(parameter WIDTH = 32, parameter FIRST = 0);
  reg [WIDTH-1:0] words[FIRST:FIRST+63];
  initial begin
    $readmemh("image.hex", words);
    $readmemh("image.hex", words, 40, 5);
    $display("%h", words[5]);
    if (WIDTH == 72) $readmemb("image.hex", words, 5);
  end
endmodule
