// Rules that are easy to miss.
package early;
  parameter VALUE = 2;
endpackage

parameter VALUE = 1;

module corners;
  localparam BEFORE = VALUE;
  import early::*;
  localparam AFTER = VALUE;

  typedef enum {IDLE, BUSY} state_t;
  struct {
    state_t state;
    byte steps[2];
    string name;
  } job = '{BUSY, '{-1, 2}, "sort"};
  byte letters[4] = "ab";
  int calls;
  logic [2:0] minus_one = -1;

  function int counted();
    return ++calls;
  endfunction

  initial begin
    $display("an import counts from its place on: %0d %0d", BEFORE, AFTER);
    $display("%0d after %0d call", {{0{counted()}}, 4'd9}, calls);
    case (signed'(minus_one))
      3'd7: $display("compared as bits");
      -1.0: $display("compared as reals");
    endcase
    $display("%p, %p and 100%%p", job, job.state);
    $display("%p %0d", letters, $bits(job.name));
  end

  final $finish;
  final $display("after the end");
endmodule
