// $sscanf and $fscanf: fields, widths, mismatches and the end of the input.
module top;
  integer count, a, b, file;
  reg [79:0] wide;
  reg [8*6:1] word;
  reg [7:0] character;
  real r;

  `define SCAN(text, format) \
    a = 0; b = 0; count = $sscanf(text, format, a, b); $display("%0d: %0d %0d", count, a, b);

  initial begin
    `SCAN("12 -34", "%d %d")
    `SCAN("  1_0,ff", "%d,%h")
    `SCAN("101 17", "%b%o")
    `SCAN("12345", "%2d%d")
    `SCAN("1 2 3", "%d %*d %d")
    `SCAN("5% 6", "%d%% %d")
    `SCAN("7;8", "%d,%d")
    `SCAN("7", "%d %d")
    `SCAN("none", "%d %d")
    `SCAN("", "%d %d")
    count = $sscanf("go 123456789abcdef01234 -1.5e2!", "%s %x %f%c", word, wide, r, character);
    $display("%0d [%s] %h %f %c", count, word, wide, r, character);

    file = $fopen("words.bin", "w+");
    $fwrite(file, "%u%z", 32'h00120034, 32'h56780000);
    count = $rewind(file);
    count = $fscanf(file, "%16u%z", a, b);
    $display("%0d: %h %h", count, a, b);
    $fclose(file);

    file = $fopen("table.txt", "w");
    for (int i = 0; i < 9000; i++) $fdisplay(file, "%0d: %h", i, i * i);
    $fclose(file);
    file = $fopen("table.txt", "r");
    count = 0;
    while (!$feof(file)) if ($fscanf(file, "%d: %h\n", a, b) == 2 && b == a * a) count++;
    $display("%0d rows, then %0d", count, $fscanf(file, "%d", a));
  end
endmodule
