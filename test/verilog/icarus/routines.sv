// Functions and tasks: constant, recursive, static and automatic.
module routines;
  function automatic integer factorial(input integer n);
    factorial = n < 2 ? 1 : n * factorial(n - 1);
  endfunction

  function integer log2(input integer n);
    for (log2 = 0; n > 1; log2 = log2 + 1) n = n >> 1;
  endfunction

  // The recursion is bounded by a constant, though the data is not.
  function automatic [7:0] sum(input [63:0] data, input integer bytes);
    if (bytes == 0) sum = 0;
    else sum = data[7:0] + sum(data >> 8, bytes - 1);
  endfunction

  function [7:0] reverse(input [7:0] x);
    integer i;
    for (i = 0; i < 8; i = i + 1) reverse[i] = x[7-i];
  endfunction

  function integer ticket(input integer step);
    int issued;
    issued = issued + step;
    ticket = issued;
  endfunction

  function bit noisy(input bit value);
    $write("[%b]", value);
    return value;
  endfunction

  task swap(inout [7:0] x, y, output [8:0] total);
    {x, y} = {y, x};
    total = x + y;
  endtask

  task automatic pause(input integer ticks);
    #ticks $display("%0t after %0d", $time, ticks);
  endtask

  localparam BITS = log2(factorial(5));
  reg [BITS-1:0] sized = '1;
  reg [7:0] a = 200, b = 100;
  reg [8:0] total;
  wire [7:0] mirrored = reverse(a), twice = reverse(reverse(a));

  initial begin
    $display("%0d %b", BITS, sized);
    $display(sum({a, b, 8'd1}, 3));
    $display(ticket(1));
    $display(ticket(10));
    swap(a, b, total);
    #1 $display(a, b, total, " %b %b", mirrored, twice);
    $display(a == 100 ? noisy(0) : noisy(1));
    if (a == 0) $display("no");
    else if (noisy(1)) $display(" second");
    else if (noisy(0)) $display("no");
    fork
      pause(3);
      pause(2);
    join
  end
endmodule
