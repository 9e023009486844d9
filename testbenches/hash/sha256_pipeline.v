// SHA-256 of one padded block every cycle: a stage for each round, and one for the last addition.
//
// A block's digest comes out 65 cycles after it went in. There is no enable: every register changes in every cycle.
module sha256_pipeline (
    input  wire         clk,
    input  wire [511:0] block,
    output reg  [255:0] digest
);
  `include "sha256.vh"

  genvar n;
  generate
    for (n = 0; n < 64; n = n + 1) begin : stage
      wire [255:0] state_in, next_state;
      wire [511:0] words_in, next_words;
      reg [255:0] state;
      reg [511:0] words;

      if (n == 0) begin : first
        assign state_in = INITIAL_HASH;
        assign words_in = block;
      end else begin : later
        assign state_in = stage[n-1].state;
        assign words_in = stage[n-1].words;
      end

      sha256_round round (
          .k         (ROUND_CONSTANTS[32*(63-n)+:32]),
          .state     (state_in),
          .words     (words_in),
          .next_state(next_state),
          .next_words(next_words)
      );

      always @(posedge clk) begin
        state <= next_state;
        words <= next_words;
      end
    end

    for (n = 0; n < 8; n = n + 1) begin : sum
      always @(posedge clk) digest[32*n+:32] <= INITIAL_HASH[32*n+:32] + stage[63].state[32*n+:32];
    end
  endgenerate
endmodule
