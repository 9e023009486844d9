// Feeds `dut` a fixed sequence of inputs, and prints its output before and after each rising edge.
module bench;
  reg clk = 0;
  reg [31:0] in = 0;
  wire [63:0] out;

  dut dut (.clk(clk), .in(in), .out(out));

  initial begin
    #1 in = 32'h2545f4ff;
    repeat (200) begin
      #1 $display("%h", out);
      clk = 1;
      #1 $display("%h", out);
      clk = 0;
      #1 in = in * 1664525 + 1013904223 + (in >> 15);
    end
  end
endmodule
