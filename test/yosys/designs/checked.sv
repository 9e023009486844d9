// A counter that breaks its assertion, with names to peek and poke.
module checked (
    input clk,
    input [3:0] step,
    output [3:0] doubled
);
  reg [3:0] count = 2;
  reg [7:0] history[2:5];
  wire [3:0] next = count + step;

  always @(posedge clk) begin
    count <= next;
    history[count] <= {step, count};
    assert (count != 9);
  end

  assign doubled = next << 1 ^ history[step][3:0];
endmodule
