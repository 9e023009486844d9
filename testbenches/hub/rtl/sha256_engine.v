// SHA-256 of one padded block, a round each cycle.
//
//   0       the block's next word; the sixteenth starts the rounds
//   8 - 15  the digest
module sha256_engine (
    input  wire        clk,
    input  wire        reset,
    input  wire        write,
    input  wire [ 3:0] index,
    input  wire [31:0] wdata,
    output wire [31:0] rdata,
    output reg         done
);
  `include "sha256.vh"

  reg         busy;
  reg [  3:0] loaded;
  reg [  5:0] round_number;
  reg [255:0] state;
  reg [511:0] words;

  wire [255:0] next_state;
  wire [511:0] next_words;

  sha256_round round (
      .k         (ROUND_CONSTANTS[{~round_number, 5'b0}+:32]),
      .state     (state),
      .words     (words),
      .next_state(next_state),
      .next_words(next_words)
  );

  always @(posedge clk) begin
    done <= 1'b0;
    if (reset) begin
      busy         <= 1'b0;
      loaded       <= 4'd0;
      round_number <= 6'd0;
    end else if (busy) begin
      state        <= next_state;
      words        <= next_words;
      round_number <= round_number + 6'd1;
      if (round_number == 6'd63) {busy, done} <= 2'b01;
    end else if (write && index == 4'd0) begin
      state  <= INITIAL_HASH;
      words  <= {words[479:0], wdata};
      loaded <= loaded + 4'd1;
      busy   <= loaded == 4'd15;
    end
  end

  wire [7:0] offset = {~index[2:0], 5'b0};
  assign rdata = INITIAL_HASH[offset+:32] + state[offset+:32];
endmodule
