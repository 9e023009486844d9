// %t converts from the caller's unit to that of $timeformat.
`timescale 1ns / 1ps
module top;
  task show;
    $display("[%t][%0t][%t][%8t][%-14t][%014t][%t]", $time, $time, $realtime, 5, 995, 1999, 1999.0);
  endtask

  initial begin
    #12.25 show;
    $timeformat(-9, 3, " ns", 12); show;
    $timeformat(-6, 2, "us", 0); show;
    $timeformat(-15, 0, "", 1); show;
  end
endmodule
