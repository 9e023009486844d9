// Designs with names, or first values, that a formula could get wrong.

module flop (input clk, d, output reg q);
  always @(posedge clk) q <= d;
endmodule

// Flattened, it has two registers named u.q.
module one_name (input clk, d, e, output y);
  reg \u.q ;
  wire q;
  flop u (clk, d, q);
  always @(posedge clk) \u.q <= e;
  assign y = q ^ \u.q ;
endmodule

module zero (input clk, d, e, output y);
  assign y = 0;
endmodule

// Its registers have the names that a formula might give to the input.
module like_input (input clk, x, output y);
  reg x$input, x$before;
  always @(posedge clk) x$input <= x;
  always @(posedge x) x$before <= !x$before;
  assign y = x ^ x$input ^ x$before;
endmodule

module falling (input clk, d, output reg q);
  always @(negedge clk) q <= d;
endmodule

// As `falling`, unless d changes while the clock is 1.
module rising_then_falling (input clk, d, output q);
  wire between;
  flop first (clk, d, between);
  falling second (clk, between, q);
endmodule

`ifdef FOLDER
module writing (input clk, d, output reg q);
  reg [7:0] words[0:1];
  integer log;
  initial begin
    $dumpfile({`FOLDER, "/dump.vcd"});
    $dumpvars;
    $writememh({`FOLDER, "/words.hex"}, words);
    log = $fopen({`FOLDER, "/log.txt"}, "w");
    if (log == 0) $fatal;
  end
  always @(posedge clk) q <= d;
endmodule
`endif

module by_chance (input clk, output reg [31:0] q);
  initial q = $random;
endmodule
