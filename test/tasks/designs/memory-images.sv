// $readmemh and its kin: comments, addresses, ranges in both directions, and wide words.
module top;
  reg [7:0] bytes[11:4];
  reg [71:0] wide[0:19];
  integer file, code;

  task create(input [8*80:1] text);
    file = $fopen("image.txt", "w");
    $fwrite(file, "%0s", text);
    $fclose(file);
    for (int i = 4; i <= 11; i++) bytes[i] = 8'hee;
  endtask

  task show;
    for (int i = 4; i <= 11; i++) $write("%h ", bytes[i]);
    $display;
  endtask

  task show_file;
    file = $fopen("image.txt", "r");
    for (code = $fgetc(file); code != -1; code = $fgetc(file)) $write("%c", code);
    $fclose(file);
  endtask

  initial begin
    create("// head\n@4 1 0_2/* 3\n*/A\t@9 Bc // tail"); $readmemh("image.txt", bytes, 4, 11); show;
    create("1 2 3"); $readmemh("image.txt", bytes, 6, 8); show;
    create("1 2 3"); $readmemh("image.txt", bytes, 8, 6); show;
    create("1 2 3"); $readmemh("image.txt", bytes, 9, 11); show;
    create("1010_0101 11"); $readmemb("image.txt", bytes, 4, 5); show;
    $writememb("image.txt", bytes, 6, 4); show_file;

    for (int i = 0; i < 20; i++) wide[i] = 72'h01_0000_0000_0000_0003 * i;
    $writememh("image.txt", wide); show_file;
    $readmemh("image.txt", wide, 19, 0);
    $display("%h %h", wide[0], wide[18]);
  end
endmodule
