// Keeps the pipeline full with 65 hash chains: chain n starts from the number n, and each digest is hashed again.
//
// After +cycles=N cycles it prints the XOR of all the digests so far.
module hash_chains (
    input wire clk
);
  localparam [31:0] LATENCY = 32'd65;
  localparam [255:0] PADDING = {1'b1, 191'b0, 64'd256};  // of a message of 256 bits
  localparam [255:0] DIGEST_OF_ZERO = 256'h66687aad_f862bd77_6c8fc18b_8e9f8e20_08971485_6ee233b3_902a591d_0d5f2925;

  reg [31:0] cycle = 32'd0, last_cycle;
  initial if (!$value$plusargs("cycles=%d", last_cycle)) last_cycle = 32'd100_000;

  wire         is_full = cycle >= LATENCY;
  wire [255:0] digest;
  reg  [255:0] checksum = 256'd0;

  sha256_pipeline pipeline (
      .clk   (clk),
      .block ({is_full ? digest : {224'b0, cycle}, PADDING}),
      .digest(digest)
  );

  always @(posedge clk) begin
    cycle <= cycle + 32'd1;
    if (is_full) checksum <= checksum ^ digest;
    if (cycle == LATENCY && digest != DIGEST_OF_ZERO) $error("the first digest is %h", digest);
    if (cycle + 32'd1 == last_cycle) begin
      $display("%0d digests, checksum %h", is_full ? cycle - LATENCY : 32'd0, checksum);
      $finish;
    end
  end
endmodule
