// Threads in every kind of pause, with relatives that have ended, and the tasks that remember something.
module threads;
  reg clk = 0;
  always #5 clk = ~clk;
  int counts[string];
  int zeros[];
  reg [95:0] wide[0:2];
  reg [3:0] narrow[0:9];
  int beat = 0;
  event tick;

  always @(posedge clk) begin
    beat <= beat + 1;
    narrow[beat%10][2:1] <= #27 beat[1:0];
    wide[beat%3] <= #41 {3{$urandom}};
    if (beat % 4 == 3) ->tick;
  end

  initial begin
    $timeformat(0, 1, " units", 0);
    zeros = new[100000];
    fork
      fork
        forever @tick counts[beat[2] ? "odd" : "even"]++;
      join_none
    join
    repeat (3) begin : round
      fork
        #63 $display("%t: slow", $time);
        wait (beat % 8 == 5) $display("%t: fifth", $time);
        begin
          repeat (9) @(negedge clk);
          disable round;
        end
      join_any
      zeros[beat] = beat;
      #70 $display("%t: in time", $time);
    end
    $monitor("%t: %h %h", $time, narrow[3], wide[1]);
    #90 disable fork;
    #50 $display("%0d %0d %0d", counts["odd"], counts["even"], zeros.sum());
    $finish(0);
  end
endmodule
