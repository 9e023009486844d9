// One-bit results that are widened before they are used, which the back ends keep as conditions.
module widened_bits;
  reg [7:0] a = 0;
  wire [7:0] inverted = ~(a >= 8'd3), negated = -(a == 8'd2), both = (a < 8'd2) & ~(a != 8'd1);
  initial repeat (4) begin
    #1 $display("%h %h %h", inverted, negated, both);
    a = a + 1;
  end
endmodule
