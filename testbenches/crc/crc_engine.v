// Reads a range of bytes from a memory and computes their CRC-32, the one of Ethernet and zip.
//
// A read completes at a rising edge at which `read_valid` and `read_ready` are both high.
module crc_engine (
    input wire clk,

    // Raise `start` for a cycle. `crc` is valid while `busy` is low again.
    input  wire        start,
    input  wire [15:0] first,
    input  wire [15:0] length,
    output wire        busy,
    output wire [31:0] crc,

    output wire        read_valid,
    output reg  [15:0] read_address,
    input  wire        read_ready,
    input  wire [ 7:0] read_data
);
  localparam [31:0] POLYNOMIAL = 32'hedb8_8320;  // bit-reversed, since bytes go in lowest bit first

  function [31:0] add_byte(input [31:0] so_far, input [7:0] data);
    integer i;
    begin
      add_byte = so_far ^ {24'b0, data};
      for (i = 0; i < 8; i = i + 1) add_byte = (add_byte >> 1) ^ (add_byte[0] ? POLYNOMIAL : 32'b0);
    end
  endfunction

  reg [15:0] remaining = 16'd0;
  reg [31:0] remainder;

  assign busy       = remaining != 16'd0;
  assign read_valid = busy;
  assign crc        = ~remainder;

  always @(posedge clk) begin
    if (start) begin
      read_address <= first;
      remaining    <= length;
      remainder    <= ~32'b0;
    end else if (read_valid && read_ready) begin
      read_address <= read_address + 16'd1;
      remaining    <= remaining - 16'd1;
      remainder    <= add_byte(remainder, read_data);
    end
  end
endmodule
