// Adds `step` in every cycle after reset. +limit=N finishes, and +fail=N fails, when the count is N.
module counter #(
    parameter START = 0
) (
    input wire clk,
    input wire rst_n,
    input wire [7:0] step,
    output reg [15:0] count
);
  integer limit = -1, fail = -1, found;
  initial begin
    found = $value$plusargs("limit=%d", limit);
    found = $value$plusargs("fail=%d", fail);
  end

  always @(posedge clk) begin
    count <= rst_n ? count + {8'b0, step} : START;
    if (count == fail) $fatal(1, "reached %0d", count);
    if (count == limit) begin
      $display("count %0d", count);
      $finish;
    end
  end
endmodule
