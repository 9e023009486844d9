// Modules to compare. Those whose names start alike have the same ports.

module sum_plain #(parameter W = 13) (input [W-1:0] a, b, output [W-1:0] y);
  assign y = a + b;
endmodule
module sum_carry #(parameter W = 13) (input [W-1:0] a, b, output [W-1:0] y);
  assign y = (a ^ b) + ((a & b) << 1);
endmodule
// Wrong for one pair of values, which random inputs will not find.
module sum_needle (input [12:0] a, b, output [12:0] y);
  assign y = (a ^ 13'd1000) == 1850 && b - 13'd21 == 13'd4300 ? 0 : a + b;
endmodule
module sum_renamed (input [12:0] a, input [11:0] b, input carry, output [12:0] yy);
  assign yy = a + b + carry;
endmodule
module sum_extended (input [12:0] a, b, input bypass, output [12:0] y, output zero);
  assign y = bypass ? a : a + b;
  assign zero = y == 0;
endmodule

module product_plain (input [31:0] a, b, c, output [31:0] y);
  assign y = (a + b) * c;
endmodule
module product_carry (input [31:0] a, b, c, output [31:0] y);
  assign y = c * ((a | b) + (a & b));
endmodule
// Equal, and far too hard for a solver.
module product_split (input [31:0] a, b, c, output [31:0] y);
  assign y = (a | b) * c + (a & b) * c;
endmodule

module count_up (input clk, enable, output [15:0] value);
  reg [15:0] count = 0;
  always @(posedge clk) if (enable) count <= count + 1;
  assign value = count;
endmodule
module count_inverted (input clk, enable, output [15:0] value);
  reg [15:0] left = 16'hffff;
  always @(posedge clk) left <= left - enable;
  assign value = ~left;
endmodule
module count_wrapping #(parameter LAST = 5) (input clk, enable, output [15:0] value);
  reg [15:0] count = 0;
  always @(posedge clk) if (enable) count <= count == LAST ? 0 : count + 1;
  assign value = count;
endmodule
module count_falling (input clk, enable, output [15:0] value);
  reg [15:0] count = 0;
  always @(negedge clk) if (enable) count <= count + 1;
  assign value = count;
endmodule
module count_gated (input clk, enable, output [15:0] value);
  reg [15:0] count = 0;
  reg open;
  always @* if (!clk) open = enable;
  wire gated = clk & open;
  always @(posedge gated) count <= count + 1;
  assign value = count;
endmodule

module pipe_early (input clk, input [7:0] a, b, output reg [7:0] y);
  reg [7:0] sum, twice;
  always @(posedge clk) {sum, twice, y} <= {a + b, sum << 1, twice};
endmodule
module pipe_late (input clk, input [7:0] a, b, output [7:0] y);
  reg [23:0] as, bs;
  always @(posedge clk) {as, bs} <= {as[15:0], a, bs[15:0], b};
  assign y = (as[23:16] + bs[23:16]) << 1;
endmodule

module lock_binary #(parameter [31:0] KEY = 32'hc0ffee42) (input clk, input [31:0] code, input leave, output open);
  reg [1:0] state = 0;
  always @(posedge clk)
    case (state)
      0: if (code == 32'h12345678) state <= 1;
      1: if (code == KEY) state <= 2;
      default: if (leave) state <= 0;
    endcase
  assign open = state == 2;
endmodule
module lock_one_hot (input clk, input [31:0] code, input leave, output open);
  reg [2:0] hot = 1;
  always @(posedge clk)
    if (hot[0] && code == 32'h12345678 || hot[1] && code == 32'hc0ffee42 || hot[2] && leave) hot <= {hot[1:0], hot[2]};
  assign open = hot[2];
endmodule

module reset_async #(parameter FIRST = 0) (input clk, rst, output reg [3:0] q = FIRST);
  always @(posedge clk or posedge rst) if (rst) q <= 3; else q <= q + 1;
endmodule
module reset_sync (input clk, rst, output reg [3:0] q = 0);
  always @(posedge clk) if (rst) q <= 3; else q <= q + 1;
endmodule

module cross_two (input fast, slow, d, output reg q);
  reg held;
  always @(posedge fast) held <= d;
  always @(posedge slow) q <= held;
endmodule
module cross_inverted (input fast, slow, d, output reg q);
  reg held_n = 1;
  always @(posedge fast) held_n <= ~d;
  always @(posedge slow) q <= ~held_n;
endmodule
module cross_swapped (input fast, slow, d, output reg q);
  reg held;
  always @(posedge slow) held <= d;
  always @(posedge fast) q <= held;
endmodule

module ram_plain #(parameter A = 16) (input clk, write, input [A-1:0] to, from, input [15:0] d, output [15:0] q);
  reg [15:0] words[0:2**A-1];
  always @(posedge clk) if (write) words[to] <= d;
  assign q = words[from];
endmodule
module ram_rewriting #(parameter LOST = -1) (input clk, write, input [15:0] to, from, input [15:0] d, output [15:0] q);
  reg [15:0] cells[0:65535];
  always @(posedge clk) if (to != LOST) cells[to] <= write ? d : cells[to];
  assign q = cells[from];
endmodule
module ram_flops (input clk, write, input [0:0] to, from, input [15:0] d, output [15:0] q);
  reg [15:0] low, high;
  always @(posedge clk) if (write) if (to) high <= d; else low <= d;
  assign q = from ? high : low;
endmodule

module keep_loop (input load, d, output q);
  assign q = load ? d : q;
endmodule
module keep_latch (input load, d, output reg q);
  always @* if (load) q = d;
endmodule
