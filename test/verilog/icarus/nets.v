// Tristate buses, pulls, wired logic and inout ports.
module pad(inout pin, input enable, value, output seen);
  assign pin = enable ? value : 1'bz;
  assign seen = pin;
endmodule

module open_drain(output line, input pull_low);
  bufif1 (line, 1'b0, pull_low);
endmodule

module nets;
  reg [1:0] enable, value;
  wire [1:0] pins;
  tri1 line;
  wand all;
  wor any;
  wire kept;
  supply1 power;

  pullup (pins[1]);
  pad left (pins[1], enable[0], value[0], seen), right (pins[1], enable[1], value[1], );
  open_drain first (line, value[0]), second (line, enable[0]);
  assign all = value[0], all = enable[1] ? value[1] : 1'bz;
  assign any = value[0], any = value[1];
  assign (weak1, weak0) kept = value[1];
  assign kept = enable[0] ? value[0] : 1'bz;

  integer i;
  initial
    for (i = 0; i < 12; i = i + 1) begin
      {enable, value} = i[3:0];
      #1 $display("%b %b: pin %b%b line %b and %b or %b kept %b power %b", enable, value, pins[1], seen, line, all, any, kept, power);
    end
endmodule
