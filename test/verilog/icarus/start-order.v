// Blocks that take time start in source order, and keep that order when they are due together.
module start_order;
  reg [7:0] operand;

  initial begin
    operand = 5;
    #10 $display("the initial block");
  end

  always begin
    $display("%0t operand %0d", $time, operand);
    #10 $display("the always block");
    #100;
    $finish(0);
  end
endmodule
