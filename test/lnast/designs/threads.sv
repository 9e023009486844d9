// Behavioural code: a searched case, counted waits, forks and a block that is disabled from outside.
module dut (input clk, input [31:0] in, output [63:0] out);
  reg [7:0] picked = 0, rounds = 0, early = 0, late = 0, ticks = 0, steps = 0;
  wire [7:0] lanes[0:3];

  for (genvar k = 0; k < 4; k = k + 1) assign lanes[k] = in[8*k+:8];

  always begin
    @(posedge clk);
    case (in[11:8])
      9, 0: picked <= 1;
      3: picked <= lanes[in[1:0]];
      15, 4, 5: picked <= 3;
      7: @(posedge clk) picked <= 4;
      12: ;
      1: picked <= 6;
      default: picked <= picked + 1;
    endcase
  end

  always begin
    @(posedge clk);
    repeat (in[2:1]) @(posedge clk);
    rounds <= rounds + 1;
    repeat (in[4:3]) @(posedge clk) steps <= steps + 1;
  end

  always begin
    fork
      @(posedge clk) early <= early + 1;
      repeat (3) @(posedge clk) late <= late + early;
    join
  end

  always @(posedge clk) begin : counting
    ticks <= ticks + 1;
  end

  initial repeat (5) @(negedge clk) disable counting;

  assign out = {picked, rounds, early, late, ticks, steps};
endmodule
