// Widths, padding and justification of the integer formats.
`define SHOW(format) \
  $write("%s ", format); \
  $write(format, half); $write(format, negative); $write(format, wide); $write(format, 0); $display;

module top;
  reg [15:0] half = 16'h0a5;
  reg signed [7:0] negative = -5;
  reg [69:0] wide = 70'h1_0000_0000_0000_00ff;
  reg signed [0:0] one = 1;

  initial begin
    `SHOW("[%d]") `SHOW("[%0d]") `SHOW("[%3d]") `SHOW("[%07d]") `SHOW("[%-7d]") `SHOW("[%-07d]")
    `SHOW("[%-d]") `SHOW("[%+d]") `SHOW("[%+07d]") `SHOW("[%D]")
    `SHOW("[%h]") `SHOW("[%0h]") `SHOW("[%3h]") `SHOW("[%03x]") `SHOW("[%7h]") `SHOW("[%07h]")
    `SHOW("[%-7h]") `SHOW("[%-07h]") `SHOW("[%H]")
    `SHOW("[%o]") `SHOW("[%0o]") `SHOW("[%9o]") `SHOW("[%b]") `SHOW("[%0b]") `SHOW("[%012b]")
    $display(half, negative,, wide,, one);
    $displayh(half,, negative, " and %d ", half, half);
    $displayo(half,, negative);
    $displayb(half,, negative);
    $writeh(half); $writeo(half); $writeb(half); $display("|100%%|%v|%v", one, negative);
  end
endmodule
