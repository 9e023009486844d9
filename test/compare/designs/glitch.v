// Under Verilator one register is wrong for one cycle, and nothing outside shows it.
module glitch (input clk, output reg [7:0] count = 0);
  reg [69:0] inner = 0;
  always @(posedge clk) begin
    count <= count + 1;
    inner <= {62'd0, count};
`ifdef VERILATOR
    if (count == 4) inner[69] <= 1;
`endif
  end
endmodule
