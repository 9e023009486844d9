// A testbench with some of each kind of state. `format-1.ckpt` is this design at time 203, so leave it as it is.
`timescale 1ns / 1ps

module lane (input clk, input [7:0] seed, output reg [39:0] sum = 0);
  reg [7:0] recent[0:3];
  reg [1:0] slot = 0;
  initial for (int i = 0; i < 4; i++) recent[i] = 0;
  always @(posedge clk) begin
    recent[slot] <= seed;
    slot <= slot + 1;
    sum <= sum * 3 + recent[slot];
  end
endmodule

module sample;
  reg clk = 0;
  always #5 clk = ~clk;

  // Registers and memories, in two instances.
  reg [7:0] seed = 1;
  wire [39:0] left, right;
  lane first (clk, seed, left);
  lane second (clk, ~seed, right);
  always @(negedge clk) seed <= 8'($random);

  // A write that is always on its way, a latch, and two crossed gates.
  reg [39:0] late = 0;
  always @(posedge clk) late <= #23 left ^ right;
  reg [7:0] held = 0;
  always_latch if (seed[0]) held = seed;
  reg set_n = 1, clear_n = 0;
  wire q, q_n;
  assign q = ~(set_n & q_n);
  assign q_n = ~(clear_n & q);

  // Text and arrays that grow.
  string story = "once";
  int line[$];
  real average = 0.5;

  task report(input int times);
    repeat (times) begin
      repeat (7) @(posedge clk);
      #1 line.push_back(int'(left[15:0]));
      story = {story, seed[1] ? " more" : " again"};
      average = (average + seed) / 2;
      $display("%0d: %h %h %h %b %0d %.3f", $time, left, late, held, q, line[line.size()/2], average);
    end
  endtask

  initial begin
    #2 clear_n = 1;
    fork
      report(6);
      begin
        #97 set_n = 0;
        #1 set_n = 1;
        #250 clear_n = 0;
        #1 clear_n = 1;
      end
    join
    $display("%s, %0d lines", story, line.size());
    $finish(0);
  end
endmodule
