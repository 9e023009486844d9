// IEEE 1800 21.3.1: closing a file ends the monitors that write to it, and no others.
module file_monitors;
  integer n = 0, first, second, other, next, file;
  string line;

  task show(string name);
    $display("%s:", name);
    file = $fopen(name, "r");
    while ($fgets(line, file)) $write("%s", line);
    $fclose(file);
  endtask

  initial begin
    first = $fopen("first");
    second = $fopen("second");
    other = $fopen("other", "w");
    $fmonitor(first | second, "both %0d", n);
    $fmonitor(other, "other %0d", n);
    #1 $fclose(first);
    next = $fopen("next");
    #1 n = 1;
    #1 $fclose(other);
    #1 n = 2;
    #1 $fclose(second | next);
    show("first");
    show("second");
    show("other");
    show("next");
  end
endmodule
