// Nets that are declared by their use have the default type, with its pull.
`default_nettype tri1

module default_nettype;
  buf (copy, open);
  bufif1 (low, 1'b0, 1'b1);

  initial #1 $display("%b %b %b", open, copy, low);
endmodule

`default_nettype wire
