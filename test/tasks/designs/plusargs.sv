// Run with +verbose +count=-12 +mask=fF0 +bits=101 +gain=2.5e1 +name=boot.hex +count=99.
module top;
  integer value = 7;
  real gain;
  reg [8*10:1] name;
  string text;

  initial begin
    $display("%0d %0d %0d", $test$plusargs("verbose"), $test$plusargs("verb"), $test$plusargs("quiet"));
    if (!$value$plusargs("absent=%d", value)) $display("kept %0d", value);
    if ($value$plusargs("count=%d", value)) $display("count %0d", value);
    if ($value$plusargs("mask=%h", value)) $display("mask %0d", value);
    if ($value$plusargs("bits=%b", value)) $display("bits %0d", value);
    if ($value$plusargs("gain=%f", gain)) $display("gain %f", gain);
    if ($value$plusargs("name=%s", name)) $display("name [%s]", name);
    if ($value$plusargs("name=%s", text)) $display("name [%s]", text);
  end
endmodule
