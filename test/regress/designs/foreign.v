// Calls a function of foreign.mjs in every cycle.
module foreign (input clk);
  import "DPI-C" function int visit(input int how);
  integer how = 0, calls = 0;
  initial if ($value$plusargs("how=%d", how)) $display("how %0d", how);
  always @(posedge clk) calls <= visit(how);
  final $display("calls %0d", calls);
endmodule
