module adder #(parameter STEP = 1) (input clk, output reg [31:0] total = 0);
  always @(posedge clk) total <= total + STEP;
endmodule

module sums (input clk, input [7:0] extra, output [31:0] both);
  wire [31:0] left, right;
  reg [31:0] count = 0, extras = 0;
  adder #(3) a (clk, left);
  adder #(5) b (clk, right);
  assign both = left + right;

  always @(posedge clk) begin
    count <= count + 1;
    extras <= extras + extra;
    if (count == 950) $display("both: %0d", both);
    if (count == 2000) $fatal(1, "too long");
  end
endmodule
