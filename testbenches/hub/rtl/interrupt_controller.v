// Gathers the devices' requests into the core's one interrupt.
//
//   0  pending  a source sets its bit; writing 1 clears it
//   1  enabled
module interrupt_controller (
    input  wire        clk,
    input  wire        reset,
    input  wire        write,
    input  wire [ 3:0] index,
    input  wire [31:0] wdata,
    output wire [31:0] rdata,
    input  wire [ 3:0] sources,
    output wire        interrupt
);
  localparam [3:0] PENDING = 4'd0, ENABLED = 4'd1;

  reg  [3:0] pending, enabled;
  wire [3:0] cleared = write && index == PENDING ? wdata[3:0] : 4'b0000;

  always @(posedge clk) begin
    if (reset) begin
      pending <= 4'b0000;
      enabled <= 4'b0000;
    end else begin
      pending <= pending & ~cleared | sources;
      if (write && index == ENABLED) enabled <= wdata[3:0];
    end
  end

  assign rdata     = {28'b0, index == PENDING ? pending : enabled};
  assign interrupt = |(pending & enabled);
endmodule
