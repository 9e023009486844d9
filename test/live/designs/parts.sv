`include "parts.svh"

package sizes;
  localparam int LIMIT = 200;
endpackage

package rules;
  typedef enum logic {LOW, HIGH} level_t;
  function automatic level_t level(input logic [7:0] value);
    return value > sizes::LIMIT ? HIGH : LOW;
  endfunction
endpackage

module counter (input clk, output logic [7:0] count = 0);
  always @(posedge clk) count <= count + `STEP;
endmodule

module judge (input [7:0] value, output rules::level_t level);
  assign level = rules::level(value);
endmodule

module greeter #(parameter string NAME = "") (input clk);
  always @(posedge clk) $display("%s", NAME);
endmodule

module top (input clk, output rules::level_t level);
  wire [7:0] count;
  counter counter (.clk, .count);
  judge judge (.value(count), .level);
  greeter #("one") greeter (.clk);
endmodule
