// A counter with state and nets that nothing needs, for the optimizer to remove.
module adder (input [7:0] a, input [7:0] b, output [7:0] sum);
  wire [7:0] unused = a ^ b;
  assign sum = a + b;
endmodule

module counter (input clk, input enable, input [7:0] step, output reg [7:0] count, output done);
  wire [7:0] next;
  adder add (.a(count), .b(step), .sum(next));
  assign done = count == 8'd200;

  reg [99:0] history = 0;
  reg [7:0] log [4:7];
  reg [3:0] grid [0:1][2:0];
  always @(posedge clk)
    if (enable) begin
      count <= next;
      history <= {history, count};
      log[{1'b1, count[1:0]}] <= count;
    end
endmodule
