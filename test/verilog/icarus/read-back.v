// A module that lets go of an output reads what the others drive on it.
module pad (input enable, input d, output p, output seen);
  assign p = enable ? d : 1'bz;
  assign seen = p;
endmodule

module gate_pad (p, seen, enable, d);
  output p, seen;
  input enable, d;
  bufif1 (p, d, enable);
  buf (seen, p);
endmodule

module read_back;
  reg first = 1;
  wire p, seen_a, seen_b;
  pad a (first, 1'b1, p, seen_a);
  gate_pad b (p, seen_b, !first, 1'b1);
  initial repeat (2) begin
    #1 $display("%b %b %b", p, seen_a, seen_b);
    first = 0;
  end
endmodule
