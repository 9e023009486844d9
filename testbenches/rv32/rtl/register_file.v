// The integer registers: two combinational read ports and one write port.
//
// A read sees a write of the same cycle, so an instruction in decode gets the result in writeback.
module register_file (
    input  wire        clk,
    input  wire [ 4:0] rs1,
    input  wire [ 4:0] rs2,
    output wire [31:0] rs1_value,
    output wire [31:0] rs2_value,
    input  wire [ 4:0] rd,         // x0 for no write
    input  wire [31:0] rd_value
);
  reg [31:0] x[0:31];

  always @(posedge clk) begin
    if (rd != 5'd0) x[rd] <= rd_value;
  end

  assign rs1_value = rs1 == 5'd0 ? 32'd0 : rs1 == rd ? rd_value : x[rs1];
  assign rs2_value = rs2 == 5'd0 ? 32'd0 : rs2 == rd ? rd_value : x[rs2];
endmodule
