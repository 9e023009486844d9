// Each arm runs in proportion to its weight. The margins are six standard deviations.
module weighted;
  int counts[4], never, calls;
  bit [7:0] none = 0, heavy = 200;
  function int weight();
    calls++;
    return 1;
  endfunction
  initial begin
    repeat (4000)
      randcase
        3: counts[0]++;
        none: never++;
        weight(): counts[1]++;
      endcase
    $display("%0d %0d %b", counts[0] + counts[1], calls, counts[1] inside {[835 : 1165]});
    repeat (4000)
      randcase
        heavy: counts[2]++;
        heavy: begin : second
          counts[3]++;
        end
      endcase
    $display("%0d %b", counts[2] + counts[3], counts[3] inside {[1810 : 2190]});
    randcase
      none: never++;
      0: never++;
    endcase
    $display("%0d", never);
  end
endmodule
