// `.*` sees only the names before it, where a port has a default. An interface port may have its interface's name.
interface link;
  logic [3:0] value = 9;
endinterface

module taker (link link, input [3:0] early = 1, input [3:0] late = 2);
  initial #1 $display("%0d %0d %0d", link.value, early, late);
endmodule

module port_names;
  link bus ();
  wire [3:0] early = 5;
  taker u (.link(bus), .*);
  wire [3:0] late = 6;
endmodule

// It cannot be a top module.
module generic #(parameter WIDTH);
  initial $display("never");
endmodule
