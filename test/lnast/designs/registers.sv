// Flops with partial, repeated and mixed assignments.
module dut (input clk, input [31:0] in, output [63:0] out);
  reg [7:0] state = 0, fields = 0, shared = 0, mixed = 0, total = 0, moving = 0, edges = 0, step;
  reg [7:0] cleared = 0;
  wire clear = in[30] & in[31];
  wire signed [4:0] place = in[28:24];

  always @(posedge clk) begin
    case (in[2:0])
      0, 1: state <= state + 1;
      2: fields[3:0] <= in[11:8];
      3: begin
        fields <= state;
        if (in[3]) fields[7] <= 1;
      end
      default: if (in[4]) state <= fields;
    endcase
  end

  always @(posedge clk) if (in[5]) shared[3:0] <= shared[7:4];
  always @(posedge clk) if (in[6]) shared[7:4] <= in[15:12];

  always @(posedge clk) begin
    if (in[7]) mixed <= in[23:16];
    mixed = mixed + 1;
  end

  always @(posedge clk) begin
    step = in[7:0];
    if (in[8]) step = step * 3;
    total <= total + step;
  end

  always @(posedge clk) moving[place+:3] <= in[2:0];

  always @(posedge clk) edges[3:0] <= edges[7:4] + in[3:0];
  always @(negedge clk) edges[7:4] <= edges[3:0] + 1;

  always @(posedge clk or posedge clear)
    if (clear) cleared <= 0;
    else cleared <= cleared + 1;

  assign out = {state, fields, shared, mixed, total, moving, edges, cleared};
endmodule
