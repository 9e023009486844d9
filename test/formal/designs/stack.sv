// A stack of six words that starts with one in it.
module stack (input clk, input push, input [7:0] data, output [7:0] top);
  logic [7:0] words[6];
  logic [2:0] count = 0;
  initial words[0] = 42;
  assign top = words[count];
  always @(posedge clk)
    if (push) begin
      assert (count < 5);
      words[count + 3'd1] <= data;
      count <= count + 1;
    end
endmodule
