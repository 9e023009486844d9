// Copies numbers from one file to another, doubled, one in each cycle, and dumps its waves.
module copy (input clk, input [7:0] bias);
  integer source, target, number;
  initial begin
    source = $fopen("in.txt", "r");
    target = $fopen("out.txt", "w");
    $dumpfile("waves.vcd");
    $dumpvars(0, number);
  end
  always @(posedge clk)
    if ($fscanf(source, "%d", number) == 1) $fdisplay(target, "%0d", 2 * number + bias);
    else $finish(0);
endmodule
