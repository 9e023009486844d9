// Everything here is X, or differs between tools, unless the written Verilog spells out Sluice's meaning.
module two_state;
  reg [7:0] zero = 0, far = 9, never_set;
  reg signed [31:0] least = 32'h8000_0000, minus_one = -1;
  reg [69:0] huge = 70'd1 << 40;
  reg [7:0] words[0:4];
  reg [7:0] grid[1:2][-1:1];
  reg [1:0] still = 0;
  reg [3:0] chosen;
  reg clk = 0;
  wire undriven;

  // Its only input never changes.
  always @*
    case (still)
      0: chosen = 5;
      1: chosen = 6;
      default: chosen = 7;
    endcase

  // The low bits of the address name a word, but the whole does not.
  always @(posedge clk) words[far] <= 8'hff;

  initial begin
    words[1] = 3;
    grid[2][-1] = 4;
    #1 clk = 1;
    #1 $display("division %0d %0d %0d", far / zero, far % zero, least / minus_one);
    $display("memory %0d %0d %0d", words[1], words[far], words[2]);
    $display("grid %0d %0d", grid[2][minus_one], grid[far][0]);
    $display("select %0d %0d", far[far], far[far-3+:4]);
    $display("shift %0d %0d", far << huge, least >>> huge);
    $display("mixed %0d", $unsigned(least >>> 30 + zero) + far);
    $display("unset %0d %0d %0d", never_set, undriven, chosen);
  end
endmodule
