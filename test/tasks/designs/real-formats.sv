// Reals print as in C: exactly, with ties to even.
module top;
  integer seed = 1;

  task show(input real r);
    $display("%f|%e|%g|%.0f|%.2f|%.0e|%.3g|%.17g|%E|%012.3f|%-+12.1e|", r, r, r, r, r, r, r, r, r, r, r, r);
  endtask

  initial begin
    show(0.0); show(0.5); show(1.5); show(2.5); show(-0.125); show(0.375); show(1.005); show(3.14159);
    show(99999.95); show(9999999.5); show(100000.0); show(0.0001); show(0.00001); show(1e21); show(1e23);
    show(1e100); show($bitstoreal(64'd1));
    repeat (20) show($itor($random(seed)) / 4096.0);
    $display("%f %g %d %h %0d", $bitstoreal(64'h7ff0 << 48), $bitstoreal(64'hfff0 << 48), -2.5, 2.5, 1e18);
    $display("%f %e", -3, 8'd200);
  end
endmodule
