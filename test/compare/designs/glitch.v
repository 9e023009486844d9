// Under Verilator one register is wrong for one cycle, and nothing outside shows it.
module glitch (input clk, input rst_n, output reg [7:0] count = 0);
  reg [69:0] inner = 0;

  // Only the asynchronous reset can set this, as its clock stands still.
  reg was_reset = 0;
  wire gated = clk & count[7];
  always @(posedge gated or negedge rst_n) if (!rst_n) was_reset <= 1; else was_reset <= 0;

  always @(posedge clk) begin
    count <= count + 1;
    inner <= {62'd0, count};
`ifdef VERILATOR
    if (count == 4) inner[69] <= 1;
`endif
  end
endmodule
