// A memory to load programs into.
module memory #(parameter WIDTH = 32) (input clk, output reg [WIDTH-1:0] word);
  reg [WIDTH-1:0] words[0:65535];
  reg [15:0] address = 0;
  always @(posedge clk) begin
    word <= words[address];
    address <= address + 1;
  end
endmodule
