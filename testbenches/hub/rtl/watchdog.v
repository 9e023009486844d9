// Notices firmware that hangs.
//
//   0  the cycles that are left; it starts counting down at the first write
module watchdog (
    input  wire        clk,
    input  wire        reset,
    input  wire        write,
    input  wire [ 3:0] index,
    input  wire [31:0] wdata,
    output wire        expired
);
  reg        armed;
  reg [31:0] left;

  always @(posedge clk) begin
    if (reset) armed <= 1'b0;
    else if (write && index == 4'd0) {armed, left} <= {1'b1, wdata};
    else if (armed && !expired) left <= left - 32'd1;
  end

  assign expired = armed && left == 32'd0;
endmodule
