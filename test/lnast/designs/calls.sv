// Prints from dataflow: at time 0 and on each change, at edges, and from inside loops.
module dut (input clk, input [31:0] in, output [63:0] out);
  reg [3:0] count = 0;
  integer i;

  always_comb if (count[1:0] != 1) $display("count is %0d", count);

  always @(posedge clk) begin : step
    if (in[0]) count <= count + 1;
    for (i = 0; i < 4; i = i + 1) begin
      if (in[i+8]) disable step;
      $display("bit %0d is clear", i);
    end
    case (in[5:4])
      0, 3: $display("equal");
      1: ;
      default: $display("greater");
    endcase
  end

  assign out = count;
endmodule
