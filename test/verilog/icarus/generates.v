// Generate constructs, parameters and arrays of instances.
module parity #(parameter WIDTH = 1) (input [WIDTH-1:0] in, output out);
  if (WIDTH == 1) assign out = in;
  else begin : halves
    wire low, high;
    parity #(WIDTH / 2) left (in[WIDTH/2-1:0], low);
    parity #(.WIDTH(WIDTH - WIDTH / 2)) right (.out(high), .in(in[WIDTH-1:WIDTH/2]));
    assign out = low ^ high;
  end
endmodule

module offset(sum, {high, low});
  parameter BY = 1;
  output [3:0] sum;
  input [1:0] high, low;
  assign sum = {high, low} + BY;
endmodule

module generates;
  reg [7:0] data = 8'h97;
  wire [7:0] sums;
  wire [3:0] moved;
  parity #(8) check (data, odd);
  offset #(2) pair[1:0] (sums, data);
  offset single (moved, data[3:0]);
  defparam single.BY = 5;

  genvar i;
  for (i = 0; i < 6; i = i + 2) begin : lane
    localparam SQUARE = i * i;
    wire [7:0] value = data + SQUARE;
    case (i)
      0: begin : first initial #2 $display("%m"); end
      2, 3: begin : middle initial #3 $display("%m %h", lane[i+2].value); end
    endcase
  end

  initial #1 $display("%b %h %h %h %0d", odd, sums, moved, lane[2].value, lane[4].SQUARE);
endmodule
