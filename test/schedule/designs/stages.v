// Many instances of one module, with a combinational path that leaves each and comes back into it.
module lane #(parameter ROUNDS = 40) (
  input clk, input [7:0] id, input [31:0] ask, output [31:0] answer, input [31:0] echo, output [31:0] mixed
);
  reg [31:0] state;
  reg [7:0] notes [0:15];
  reg [31:0] hash;
  integer i;
  initial begin
    state = 1;
    for (i = 0; i < 16; i = i + 1) notes[i] = i;
  end
  integer round;
  always @* begin
    hash = state;
    for (round = 0; round < ROUNDS; round = round + 1) hash = (hash ^ (hash >> 7)) * 32'd2654435761 + echo;
  end
  assign answer = ask + state;
  assign mixed = hash ^ notes[state[3:0]];
  always @(posedge clk) begin
    state <= mixed;
    notes[echo[3:0]] <= mixed[7:0];
    if ($time / 2 % 6 == id) $display("%m %0d %h", $time, mixed);
  end
endmodule

module stages #(parameter LANES = 6);
  reg clk = 0;
  always #1 clk = !clk;
  wire [31:0] chain [0:LANES];
  assign chain[0] = 7;
  genvar g;
  for (g = 0; g < LANES; g = g + 1) begin : at
    wire [31:0] answer;
    lane lane (clk, g[7:0], chain[g], answer, ~answer, chain[g + 1]);
  end
  initial #40 begin
    $display("%h", chain[LANES]);
    $finish;
  end
endmodule
