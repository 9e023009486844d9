// One register follows a setting that seldom changes, and another works in every cycle.
module settings (input clk, input [31:0] setting, output reg [31:0] sum = 0);
  reg [31:0] cube = 0;
  always @(posedge clk) begin
    cube <= setting * setting * setting;
    sum <= sum + cube + 1;
  end
endmodule
