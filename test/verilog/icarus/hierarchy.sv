// Names that reach down, up and across the hierarchy, and into packages.
package tally;
  int total;
  function void add(input int amount);
    total += amount;
  endfunction
endpackage

module ram;
  reg [7:0] words[0:3];
  task store(input [1:0] address, input [7:0] value);
    words[address] = value;
    $display("%m");
  endtask
endmodule

module core(input clk);
  import tally::*;
  ram ram ();
  reg [7:0] count = 0;
  always @(posedge clk) begin
    count <= count + hierarchy.step;
    add(1);
  end
endmodule

module spy;
  initial #20 $display("%m sees %0d", left.count);
endmodule

module hierarchy;
  reg clk = 0;
  reg [7:0] step = 3;
  core left (clk), right (clk);
  spy spy ();

  initial begin : main
    integer local_value;
    left.ram.store(2, 8'h5a);
    right.count = 100;
    repeat (4) #1 clk = ~clk;
    main.local_value = 7;
    $display("%h %0d %0d %0d %0d", left.ram.words[2], left.count, right.count, tally::total, local_value);
  end
endmodule
