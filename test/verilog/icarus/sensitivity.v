// A block with a list of signals runs only when one of those changes.
module sensitivity;
  reg a, b, complete, partial, implied;
  integer changes = 0;
  always @(a or b) complete = a & b;
  always @(a) partial = a & b;
  always @* implied = a | b;
  always @(b) changes = changes + 1;

  initial begin
    #1 a = 1; b = 1;
    #1 $display(complete, partial, implied, changes);
    b = 0;
    #1 $display(complete, partial, implied, changes);
    a = 0;
    #1 $display(complete, partial, implied, changes);
  end
endmodule
