// Structs, unions, enums and assignment patterns.
package shapes;
  typedef enum logic [2:0] {IDLE, BUSY = 3, STEP[2], DONE = 7} state_t;
  typedef struct packed {
    state_t state;
    logic signed [3:0] delta;
    logic [1:0][3:0] nibbles;
  } entry_t;
  localparam entry_t RESET = '{state: BUSY, default: '1};
endpackage

module structs #(START = 1);
  import shapes::*;
  typedef union packed {
    entry_t entry;
    logic [14:0] raw;
  } view_t;
  typedef struct {
    int count;
    byte tag;
  } record_t;

  entry_t entries[2];
  view_t view;
  record_t record, copy;
  state_t state;
  int i;

  initial begin
    #START;
    entries = '{RESET, '{DONE, -4'sd2, 8'h5a}};
    i = 1;
    entries[i].nibbles[i] = 4'hc;
    $display("%h %h %0d %0d", entries[0], entries[1], entries[i].delta, $bits(entry_t));
    view.raw = 15'h4321;
    $display("%s %h", view.entry.state.name(), view.entry.nibbles[1]);
    record.count = 5;
    record.tag = -2;
    copy = record;
    $display("%0d %0d", copy.count, copy.tag);
    state = state.first();
    repeat (state.num() + 1) begin
      $write("%s=%0d ", state.name(), state);
      state = state.next();
    end
    $display("%0d %0d", state.prev(), state_t'(i + 3) == STEP0);
  end
endmodule
