// One of the 64 rounds of SHA-256, with one step of the message schedule. It has no registers.
module sha256_round (
    input  wire [ 31:0] k,           // the round's constant
    input  wire [255:0] state,       // the working variables a to h
    input  wire [511:0] words,       // the next 16 words of the schedule, this round's in the top bits
    output wire [255:0] next_state,
    output wire [511:0] next_words
);
  function [31:0] rotate(input [31:0] x, input integer by);
    rotate = x >> by | x << 32 - by;
  endfunction

  wire [31:0] a, b, c, d, e, f, g, h;
  assign {a, b, c, d, e, f, g, h} = state;

  wire [31:0] w0 = words[511:480], w1 = words[479:448], w9 = words[223:192], w14 = words[63:32];

  wire [31:0] choice = e & f ^ ~e & g;
  wire [31:0] majority = a & b ^ a & c ^ b & c;
  wire [31:0] t1 = h + (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) + choice + k + w0;
  wire [31:0] t2 = (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + majority;
  assign next_state = {t1 + t2, a, b, c, d + t1, e, f, g};

  wire [31:0] sigma0 = rotate(w1, 7) ^ rotate(w1, 18) ^ w1 >> 3;
  wire [31:0] sigma1 = rotate(w14, 17) ^ rotate(w14, 19) ^ w14 >> 10;
  assign next_words = {words[479:0], w0 + sigma0 + w9 + sigma1};
endmodule
