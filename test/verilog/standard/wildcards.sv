// The wildcards of a constant stay with it through enums, selects, patterns, casts and choices.
module wildcards;
  typedef enum logic [3:0] {LOAD = 4'b1???, STORE = 4'b01??, OTHER = 4'b0011} op_t;
  typedef struct packed {
    logic [3:0] pattern;
    bit [1:0] unit;
  } rule_t;
  localparam logic [3:0] TABLE[2] = '{4'b1??0, 4'b0??1};
  localparam logic [7:0] PAIR = 8'b1???_0??1;
  localparam rule_t RULES[2] = '{'{pattern: 4'b1?1?, unit: 2}, '{pattern: 4'b0?0?, unit: 1}};
  localparam [3:0] PICKED = $bits(PAIR) == 8 ? 4'b1??? : 4'b0???;
  localparam bit [3:0] PLAIN = 4'b1???;

  task automatic classify(logic [3:0] v);
    casez (v)
      LOAD: $write("load ");
      STORE: $write("store ");
      default: $write("none ");
    endcase
    $write(v ==? TABLE[0], v ==? PAIR[7:4], v ==? {PAIR[3], 3'b10?}, v ==? PICKED, v ==? 4'(PAIR), v ==? PLAIN);
    $write(" ", v inside {TABLE});
    foreach (RULES[i]) if (v ==? RULES[i].pattern) $write(" unit %0d", RULES[i].unit);
    $display;
  endtask

  logic [3:0] values[3] = '{4'b1110, 4'b0101, 4'b0010};
  initial foreach (values[i]) classify(values[i]);
endmodule
