// Writing, reading and positioning files, by descriptor and by channel.
module top;
  integer file, first, second, code;
  reg [8*8:1] line;
  reg [8*80:1] message;
  reg [23:0] word;
  reg [11:0] words[2:5];

  task show(input [8*8:1] path);
    file = $fopen(path, "r");
    for (code = $fgetc(file); code != -1; code = $fgetc(file)) $write("%c", code);
    $display("end %0d at %0d", $feof(file), $ftell(file));
    $fclose(file);
  endtask

  initial begin
    first = $fopen("a.txt");
    second = $fopen("b.txt");
    $fdisplay(first | second | 1, "channels %0d %0d", first, second);
    $fwriteh(second, 8'd255, "\n");
    $fclose(first | second);
    file = $fopen("a.txt", "a");
    $fdisplay(file, "appended to %h", file);
    $fclose(file);
    show("a.txt");
    show("b.txt");

    file = $fopen("a.txt", "rb");
    repeat (3) begin
      code = $fgets(line, file);
      $display("%0d [%s] %0d", code, line, $feof(file));
    end
    code = $ungetc(90, file);
    $display("%0d %0d", code, $ftell(file));
    $display("%c", $fgetc(file));
    code = $fseek(file, -4, 2);
    code = $fread(word, file);
    $display("%0d %h", code, word);
    code = $fread(word, file);
    $display("%0d %h %0d", code, word, $feof(file));
    code = $rewind(file);
    for (int i = 2; i <= 5; i++) words[i] = 0;
    code = $fread(words, file, 3, 2);
    $display("%0d %h %h %h %h", code, words[2], words[3], words[4], words[5]);
    code = $fread(words, file);
    $display("%0d %h %h", code, words[2], words[5]);
    $display("%0d", $fseek(file, -100, 1));
    $fclose(file);

    file = $fopen("b.txt", "r+");
    code = $fseek(file, 2, 0);
    $fwrite(file, "__");
    $fflush(file);
    $display("%c", $fgetc(file));
    $fclose(file);
    show("b.txt");

    file = $fopen("absent/c.txt", "r");
    $display("%0d %0d", file, $ferror(file, message) != 0);
    $fdisplay(32'h8000_0001, "standard output");
  end
endmodule
