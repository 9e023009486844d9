// A driver has three delays, and a Z keeps its meaning through a module's ports.
`timescale 1ns / 100ps

module pass (
    input  in,
    output out
);
  assign out = in;
endmodule

module turn_off;
  reg on = 1, data = 0;
  tri1 line, passed;

  bufif1 #(2, 4, 7) (line, data, on);
  pass through (on ? data : 1'bz, passed);

  initial begin
    #10 $monitor($realtime, " line %b passed %b", line, passed);
    #10 on = 0;
    #10 on = 1;
    #10 data = 1;
  end
endmodule
