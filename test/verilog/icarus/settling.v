// Processes that must run though what they watch starts at 0, or follows a net that has not settled yet.
module settling;
  reg [1:0] state, other, decoded, index;
  wire [1:0] copy = index;
  supply0 ground;
  assign ground = 1;

  always @(state) decoded = ~state | other;

  initial begin
    other = 0;
    state = 0;
    #1 $display("%b %b", decoded, ground);
    for (index = 0; index < 3; index = index + 1) wait (copy == index) $display(copy);
  end
endmodule
