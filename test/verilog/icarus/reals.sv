// Reals, and their conversions to and from integers.
module reals;
  parameter HALF = 0.5;
  parameter integer ROUNDED = 2.5;
  real x, y;
  integer i;
  reg [7:0] u;

  function real mean(input real a, b);
    mean = (a + b) * HALF;
  endfunction

  initial begin
    x = -2.5; i = x; u = 200;
    $display("%0d %0d %0d", i, $rtoi(x), ROUNDED);
    $display("%f %f %f", x + u, x * i, mean(1, u));
    $display("%f %f %0d", x ** 2, $sqrt(u), $clog2(u));
    $display("%b%b%b%b", x < i, x >= -2.5, x == 0, !x);
    y = i ? 1 : 2.5;
    y = -y / 4;
    $display("%f %h %f", y, $realtobits(x), $bitstoreal(64'h4008000000000000));
  end
endmodule
