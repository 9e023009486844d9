// Memories with first values, byte enables, several ports, an offset, and registered reads.
module top (
    input clk,
    input [3:0] control,
    input [127:0] data,
    output [15:0] direct,
    output reg [15:0] old = 3,
    output [15:0] fresh,
    output reg [7:0] constant,
    output [15:0] pair
);
  reg [15:0] ram[4:11];
  reg [7:0] rom[0:15];
  reg [7:0] bytes[0:7];
  reg [3:0] latest = 4;
  wire [3:0] a = 4 + data[2:0], b = 4 + data[5:3], c = 4 + data[8:6];
  integer i;

  initial begin
    for (i = 4; i < 12; i = i + 1) ram[i] = i * 1000;
    for (i = 0; i < 16; i = i + 1) rom[i] = i * i;
    rom[3][7:4] = 4'hf;
  end

  always @(posedge clk) begin
    if (control[0]) ram[a][7:0] <= data[23:16];
    if (control[1]) ram[a][15:8] <= data[31:24];
    if (data[9]) ram[b] <= data[47:32];
    if (data[10]) old <= data[11] ? 16'hbeef : ram[c];
    latest <= c;
    bytes[{data[13:12], 1'b0}] <= data[55:48];
    bytes[{data[13:12], 1'b1}] <= data[63:56];
  end

  always @(posedge clk or posedge control[2])
    if (control[2]) constant <= 8'h42;
    else constant <= rom[data[67:64]];

  assign direct = ram[b];
  assign fresh = ram[latest];
  assign pair = {bytes[{data[15:14], 1'b1}], bytes[{data[15:14], 1'b0}]};
endmodule
