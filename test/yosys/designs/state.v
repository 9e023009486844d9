// Flops with enables and resets, a latch, a state machine and a divided clock, in a hierarchy.
module counter #(parameter WIDTH = 4, START = 0) (
    input clk,
    input reset,
    input enable,
    output reg [WIDTH-1:0] count = START
);
  always @(posedge clk or posedge reset)
    if (reset) count <= 1;
    else if (enable) count <= count + 1;
endmodule

module top (
    input clk,
    input [3:0] control,
    input [127:0] data,
    output [3:0] fast,
    output [6:0] slow,
    output reg [39:0] loaded = 40'h12_3456_789a,
    output reg [7:0] falling,
    output reg [3:0] held,
    output found
);
  reg half = 0;
  reg [1:0] state;

  counter first (clk, control[0], data[0], fast);
  counter #(7, 99) second (half, control[0] & control[1], 1'b1, slow);

  always @(posedge clk) begin
    half <= !half;
    if (data[3:1] == 0) loaded <= 7;
    else if (data[4]) loaded[15:0] <= data[31:16];
    else if (data[5]) loaded[39:16] <= loaded[23:0];
    if (data[10:8] == 7) state <= 0;
    else
      case (state)
        0: if (data[6]) state <= 1;
        1: state <= data[6] ? 2 : 0;
        2: state <= 0;
      endcase
  end

  always @(negedge clk or negedge control[2])
    if (!control[2]) falling <= 8'ha5;
    else falling <= falling + data[47:40];

  always @* if (control[3]) held = data[51:48];

  assign found = state == 2;
endmodule
