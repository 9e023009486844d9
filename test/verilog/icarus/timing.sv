// Delays, events and forks under a timescale.
`timescale 1ns / 100ps
module timing;
  event go;
  reg clk = 0, ready = 0;
  reg [3:0] a = 1, b = 0, c = 0;

  initial repeat (12) #5 clk = ~clk;
  always @(go) $display("%0t go", $time);

  initial begin
    #1.26 $display("%0d %0.2f %0t", $time, $realtime, $realtime);
    #2ns ->go;
    b = #2 a;
    c <= #3 a + 4'd1;
    a <= repeat (2) @(posedge clk) 4'd9;
    wait (c == 2) $display("%0t c=%0d b=%0d", $time, c, b);
    @(a) $display("%0t a=%0d", $time, a);
    fork
      #2 $display("%0t first", $time);
      #4 $display("%0t second", $time);
    join_any
    $display("%0t any", $time);
    wait fork;
    $display("%0t all", $time);
  end

  initial begin
    #31;
    fork : race
      begin #100 $display("timeout"); end
      begin @(negedge clk or posedge ready) $display("%0t edge", $time); disable race; end
    join
    repeat (2) @(posedge clk);
    $display("%0t done", $time);
  end
endmodule
