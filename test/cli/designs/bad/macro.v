`define AGAIN `AGAIN
module top;
  wire a = `AGAIN;
endmodule
