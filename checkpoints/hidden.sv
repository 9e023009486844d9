// A testbench whose state is mostly in variables that Sluice makes and names. `format-1-hidden.ckpt` is this design at
// time 47, so leave it as it is.
`timescale 1ns / 1ns

primitive toggle (q, clk);
  output q;
  reg q;
  input clk;
  initial q = 0;
  table
    (01) : 0 : 1;
    (01) : 1 : 0;
    (?0) : ? : -;
  endtable
endprimitive

module hidden;
  reg clk = 0;
  always #5 clk = ~clk;
  reg [7:0] count = 0;
  always @(posedge clk) count <= count + 1;

  // A change on its way through a delay, a primitive with state, and a forced net.
  wire [7:0] slow;
  assign #4 slow = count;
  wire half;
  toggle divider (half, clk);
  wire [7:0] twice = 2 * count;
  initial begin
    #32 force twice = 8'hee;
    #30 release twice;
  end

  // A value that is held while its assignment waits, the count of a loop, and the variables of a task.
  reg [7:0] sampled = 0;
  initial repeat (3) #12 sampled = #15 count;
  task automatic countdown(input int from);
    for (int left = from; left > 0; left--) #20 $display("%t: %0d of %0d left", $time, left, from);
  endtask
  initial #1 countdown(4);

  initial begin
    $timeformat(-9, 1, " ns", 8);
    #7 $monitor("%t: %0d %b %h %0d", $time, slow, half, twice, sampled);
    #85 $finish(0);
  end
endmodule
