// Imported functions with each kind of argument.
module top;
  import "DPI-C" function int add(input int a, input byte b);
  import "DPI-C" function longint widen(input longint a);
  import "DPI-C" c_name = function string greet(input string name, input real weight);
  import "DPI-C" function void divide(input int a, inout int b, output string note);

  int divisor = 5;
  string note;

  initial begin
    $display("%0d", add(40, -2));
    $display("%0d", widen(-3));
    $display("%s", greet("Zoë", 1.5));
    divide(17, divisor, note);
    $display("%0d %s", divisor, note);
  end
endmodule
