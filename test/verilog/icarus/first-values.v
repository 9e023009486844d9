// A signal's first value is an event, even if it is 0.
module first_values;
  reg early, late, never;
  reg [3:0] bits, words[0:1];
  reg source;
  wire net = source;
  integer changes = 0;

  always @(early) $display("%0t early %b", $time, early);
  always @(late) $display("%0t late %b", $time, late);
  always @(never) $display("never");
  always @(bits[2]) $display("%0t bit 2", $time);
  always @(words[1]) $display("%0t word 1", $time);
  always @(net) changes = changes + 1;

  initial begin
    early  = 0;
    source = 0;
    #1 late <= #1 0;
    #2 bits[0] = 0;
    #1 bits[2] = 0;
    #1 words[0] = 0;
    #1 words[1] = 0;
    #1 early = 0;
    #1 $display("%0d change of the net", changes);
  end
endmodule
