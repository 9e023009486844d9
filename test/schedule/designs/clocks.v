// Divided, gated and inverted clocks, and a reset made by a register. Most cycles run in the generated loop.
module clocks;
  reg clk = 0;
  always begin
    #3 clk = 1;
    #7 clk = 0;
  end

  reg [7:0] count = 0, on_half = 0, on_quarter = 0, on_gated = 0, on_fall = 0, cleared = 0;
  reg half = 0, quarter = 0, open = 0, clear = 0;
  always @(posedge clk) {count, half, clear} <= {count + 8'd1, !half, count[3:0] == 9};
  always @(posedge half) {quarter, on_half} <= {!quarter, on_half + count};
  always @(posedge quarter) on_quarter <= on_quarter ^ on_half;

  always @* if (!clk) open = count[1];
  wire gated = clk & open;
  always @(posedge gated) on_gated <= on_gated + count;
  always @(negedge clk) if (count != 0) on_fall <= on_fall + on_gated;
  always @(posedge clk or posedge clear) if (clear) cleared <= 0; else cleared <= cleared + 1;

  initial begin
    #1 repeat (5) #370 $display("%0d %0d %0d %0d %0d %0d", count, on_half, on_quarter, on_gated, on_fall, cleared);
    $finish;
  end
endmodule
