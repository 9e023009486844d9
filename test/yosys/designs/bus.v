// Two tristate drivers on one net, each behind an inout port.
module station (
    input drive,
    input [7:0] sent,
    output [7:0] heard,
    inout [7:0] line
);
  assign line = drive ? sent : 8'bz;
  assign heard = ~line;
endmodule

module top (
    input clk,
    input [3:0] control,
    input [127:0] data,
    output [7:0] left,
    output [7:0] right
);
  wire [7:0] line;
  station a (control[0], data[7:0], left, line);
  station b (!control[0], data[15:8], right, line);
endmodule
