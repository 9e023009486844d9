// A two-port RAM of 32-bit words, in the shape that synthesis maps to block RAM.
//
// Read data arrives a cycle after its address, and stays until the port's next read.
module ram #(
    parameter ADDRESS_BITS = 10,
    parameter IMAGE        = ""   // a file of hexadecimal words to start from
) (
    input wire clk,

    // Port A only reads.
    input  wire                    a_read,
    input  wire [ADDRESS_BITS-1:0] a_address,
    output reg  [            31:0] a_rdata,

    // Port B also writes the bytes that `b_strobe` selects.
    input  wire                    b_read,
    input  wire [             3:0] b_strobe,
    input  wire [ADDRESS_BITS-1:0] b_address,
    input  wire [            31:0] b_wdata,
    output reg  [            31:0] b_rdata
);
  reg [31:0] words[0:2**ADDRESS_BITS-1];

  initial if (IMAGE != "") $readmemh(IMAGE, words);

  always @(posedge clk) begin
    if (a_read) a_rdata <= words[a_address];
  end

  always @(posedge clk) begin
    if (b_read) b_rdata <= words[b_address];
    if (b_strobe[0]) words[b_address][7:0] <= b_wdata[7:0];
    if (b_strobe[1]) words[b_address][15:8] <= b_wdata[15:8];
    if (b_strobe[2]) words[b_address][23:16] <= b_wdata[23:16];
    if (b_strobe[3]) words[b_address][31:24] <= b_wdata[31:24];
  end
endmodule
