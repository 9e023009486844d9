// State of each kind that synthesis must recognize, under names that need care.
module lane #(parameter WIDTH = 1) (input [WIDTH-1:0] \input , output [WIDTH-1:0] \a+b );
  assign \a+b = ~\input ;
endmodule

module hardware (
  input clk, rst_n, load, open,
  input [1:0] op, lanes,
  input [11:2] address,
  input [15:0] data,
  output reg [7:0] count,
  output reg [15:0] word,
  output reg [7:0] held,
  output [7:0] square,
  output [2:0] inverted
);
  reg [15:0] ram[0:1023];
  reg [7:0] squares[0:15];
  reg \this , t1;
  integer i;

  initial for (i = 0; i < 16; i = i + 1) squares[i] = (i * i * 4) >> 2;
  assign square = squares[data[3:0]];

  always @(posedge clk or negedge rst_n)
    if (!rst_n) count <= 0;
    else if (load)
      case (op)
        0: count <= data[7:0];
        1: count <= count - 1;
      endcase

  always @(posedge clk) begin
    if (lanes[0]) ram[address][7:0] <= data[7:0];
    if (lanes[1]) ram[address][15:8] <= data[15:8];
    word <= ram[address];
    {\this , t1} <= op;
  end

  always @* if (open) held = data[7:0];

  lane #(1) narrow (\this , inverted[0]);
  lane #(2) \wide[0] ({t1, load}, inverted[2:1]);
endmodule
