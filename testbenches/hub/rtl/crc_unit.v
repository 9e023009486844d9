// The CRC-32 of Ethernet, a byte at a time.
//
//   0  writing adds a byte; reading gives the CRC
//   1  writing starts anew
module crc_unit (
    input  wire        clk,
    input  wire        reset,
    input  wire        write,
    input  wire [ 3:0] index,
    input  wire [31:0] wdata,
    output wire [31:0] rdata
);
  localparam [3:0] DATA = 4'd0, RESTART = 4'd1;
  localparam [31:0] POLYNOMIAL = 32'hedb8_8320;

  reg [31:0] remainder, next;
  integer i;

  always @* begin
    next = remainder ^ {24'b0, wdata[7:0]};
    for (i = 0; i < 8; i = i + 1) next = next >> 1 ^ (next[0] ? POLYNOMIAL : 32'd0);
  end

  always @(posedge clk) begin
    if (reset || (write && index == RESTART)) remainder <= ~32'd0;
    else if (write && index == DATA) remainder <= next;
  end

  assign rdata = ~remainder;
endmodule
