// Goes wrong at cycle 5000, in the way that a plusarg names. It prints its state at the end.
module faults (input clk, input rst);
  reg [31:0] count, sum;
  reg [31:0] seen [0:3];
  integer at = 5000;
  integer error, fatal;
  initial begin
    error = $test$plusargs("error");
    fatal = $test$plusargs("fatal");
    if ($test$plusargs("early")) at = 20;
    if ($test$plusargs("first")) $fatal(1, "at once");
  end
  always @(posedge clk) begin
    count <= rst ? 0 : count + 1;
    sum <= rst ? 0 : sum + $urandom;
    seen[count[1:0]] <= seen[count[1:0]] + 3;
    if (!rst && count == at && error != 0) $error("sum %0d", sum);
    if (!rst && count == at && fatal != 0) $fatal(1, "sum %0d", sum);
  end
  final begin
    $display("%0d %0d %0d", count, sum, seen[1]);
    if ($test$plusargs("last")) $error("in the end %0d", sum);
  end
endmodule
