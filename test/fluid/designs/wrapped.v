// Modules with a valid/ready handshake, for stages to wrap.

// A register with an asynchronous reset, and a copy of its output that is rewritten in every cycle.
module buffer (
    input            clk, rst_n,
    input      [7:0] in,
    input            in_valid, out_ready,
    output           in_ready,
    output reg [7:0] out = 0,
    output reg       out_valid = 0
);
  reg [7:0] last = 0;
  assign in_ready = !out_valid;
  always @(posedge clk) last <= out;
  always @(posedge clk or negedge rst_n)
    if (!rst_n) {out, out_valid} <= {8'd99, 1'b1};
    else if (out_valid) out_valid <= !out_ready;
    else if (in_valid) {out, out_valid} <= {in + last, 1'b1};
endmodule

// Lets tokens through from time 200 on, which no register knows of.
module timed (
    input        clk, rst_n,
    input  [7:0] in,
    input        in_valid, out_ready,
    output       in_ready,
    output [7:0] out,
    output       out_valid
);
  reg open = 0;
  initial #200 open = 1;
  assign {out, out_valid, in_ready} = {in, in_valid && open, out_ready && open};
endmodule
