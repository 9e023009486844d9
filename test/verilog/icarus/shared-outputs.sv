// An output that is read shows the net's other drivers, however its module comes to let go of it.
module driver (input enable, output p);
  assign p = enable ? 1'b1 : 1'bz;
endmodule
module pad (inout p, output seen);
  assign seen = p;
endmodule
module reader (input enable, output p, output seen);
  assign p = enable ? 1'b1 : 1'bz;
  assign seen = p;
endmodule

module from_instance (input enable, output p, output seen);
  driver d (enable, p);
  assign seen = p;
endmodule
module from_wildcard (input enable, output p, output seen);
  driver d (.*);
  assign seen = p;
endmodule
module from_net (input enable, output p, output seen);
  wire inner = enable ? 1'b1 : 1'bz;
  assign p = inner, seen = p;
endmodule
module from_parameter (input enable, output p, output seen);
  localparam OFF = 1'bz;
  assign p = enable ? 1'b1 : OFF, seen = p;
endmodule
module from_variable (input enable, output p, output seen);
  reg inner;
  always @* inner = enable ? 1'b1 : 1'bz;
  assign p = inner, seen = p;
endmodule
module wired (input enable, output wor p, output seen);
  assign p = enable, seen = p;
endmodule
module around_pad (output p, output seen);
  pad inner (.p(p), .seen(seen));
endmodule
module around_reader (input enable, output p, output seen);
  reader inner (enable, p, seen);
endmodule

module shared_outputs;
  reg enable, outside;
  wire [7:0] seen;
  wire p0, p1, p2, p3, p4, p6, p7;
  wor p5;
  assign {p0, p1, p2, p3, p4, p5, p6, p7} = enable ? 8'bz : {8{outside}};
  from_instance a (enable, p0, seen[0]);
  from_wildcard b (enable, p1, seen[1]);
  from_net c (enable, p2, seen[2]);
  from_parameter d (enable, p3, seen[3]);
  from_variable e (enable, p4, seen[4]);
  wired f (enable, p5, seen[5]);
  around_pad g (p6, seen[6]);
  around_reader h (enable, p7, seen[7]);
  initial begin
    #1 {enable, outside} = 2'b01;
    #1 $display("%b", seen);
    outside = 0;
    #1 $display("%b", seen);
  end
endmodule
