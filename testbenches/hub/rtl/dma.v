// Copies words from one address to another, in the cycles when the core leaves the bus free.
//
//   0  source
//   1  destination  it does not advance, as it is a device's register
//   2  count        writing it starts the copy
module dma (
    input  wire        clk,
    input  wire        reset,
    input  wire        write,
    input  wire [ 3:0] index,
    input  wire [31:0] wdata,
    output wire        done,

    input  wire        bus_grant,
    output wire        bus_read,
    output wire        bus_write,
    output wire [31:0] bus_address,
    output reg  [31:0] bus_wdata,
    input  wire [31:0] bus_rdata
);
  localparam [3:0] SOURCE = 4'd0, DESTINATION = 4'd1, COUNT = 4'd2;
  localparam [1:0] IDLE = 2'd0, READ = 2'd1, CAPTURE = 2'd2, WRITE = 2'd3;

  reg [1:0] state;
  reg [31:0] source, destination;
  reg [15:0] count;

  assign bus_read    = state == READ;
  assign bus_write   = state == WRITE;
  assign bus_address = bus_write ? destination : source;
  assign done        = bus_write && bus_grant && count == 16'd1;

  always @(posedge clk) begin
    case (state)
      IDLE: begin
        if (write && index == SOURCE) source <= wdata;
        if (write && index == DESTINATION) destination <= wdata;
        if (write && index == COUNT && wdata[15:0] != 16'd0) {state, count} <= {READ, wdata[15:0]};
      end
      READ: if (bus_grant) state <= CAPTURE;
      CAPTURE: begin
        bus_wdata <= bus_rdata;
        state     <= WRITE;
      end
      WRITE: begin
        if (bus_grant) begin
          source <= source + 32'd4;
          count  <= count - 16'd1;
          state  <= done ? IDLE : READ;
        end
      end
    endcase
    if (reset) state <= IDLE;
  end
endmodule
