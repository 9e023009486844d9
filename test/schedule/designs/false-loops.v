// Loops of words and of modules in which no bit depends on itself.
module swap (input [1:0] in, output [1:0] out);
  assign out = ~in;
endmodule

module false_loops;
  reg [7:0] a = 0, b = 0;
  wire [8:0] carry = {a & b | carry[7:0] & (a ^ b), 1'b0};
  wire [7:0] gray = a ^ (gray >> 1);
  wire [7:0] counted = {counted[3:0] + b[3:0], a[3:0]};
  wire [1:0] through;
  swap swap ({through[0], a[0]}, through);
  initial repeat (12) begin
    {a, b} = {a, b} * 16'd77 + 16'd12345;
    #1 $display("%h %h %h %b", carry, gray, counted, through);
  end
endmodule
