// force and release, and procedural assign and deassign.
module inverter(input [3:0] in, output [3:0] out);
  assign out = ~in;
endmodule

module overrides;
  reg [3:0] source = 1, held = 2, other = 3;
  wire [3:0] net = source;
  wire [3:0] inverted;
  inverter dut (net, inverted);

  task show;
    #1 $display("net=%h inverted=%h held=%h", net, inverted, held);
  endtask

  initial begin
    show;
    force net = 4'h8;        show;
    source = 4;              show;
    release net;             show;
    force net[1:0] = 2'b11;  show;
    release net[1:0];
    force dut.out = 4'h0;    show;
    release dut.out;
    force held = other;      show;
    held = 0; other = 7;     show;
    release held; other = 1; show;
    held = 5;                show;
    assign held = other;
    held = 6;                show;
    force held = 4'hf;       show;
    release held;            show;
    deassign held;
    other = 9;               show;
  end
endmodule
