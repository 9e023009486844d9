// Turns an instruction into control signals.
//
// A register that the instruction does not use is reported as x0. Nothing ever waits for x0 and
// writes to it are dropped, so the pipeline needs no separate "reads" and "writes" flags.
module decoder (
    input  wire [31:0] instruction,
    output reg  [ 3:0] kind,
    output reg  [ 4:0] rs1,
    output reg  [ 4:0] rs2,
    output reg  [ 4:0] rd,
    output reg  [31:0] immediate,
    output reg  [ 3:0] alu_op,
    output reg         a_is_pc,        // the ALU takes the PC in place of rs1
    output reg         b_is_immediate  // the ALU takes the immediate in place of rs2
);
  `include "controls.vh"

  localparam [6:0] LOAD = 7'b0000011, STORE = 7'b0100011, MISC_MEM = 7'b0001111;
  localparam [6:0] OP = 7'b0110011, OP_IMM = 7'b0010011, LUI = 7'b0110111, AUIPC = 7'b0010111;
  localparam [6:0] BRANCH = 7'b1100011, JAL = 7'b1101111, JALR = 7'b1100111, SYSTEM = 7'b1110011;

  wire [ 6:0] opcode = instruction[6:0];
  wire [ 4:0] rd_field = instruction[11:7];
  wire [ 2:0] funct3 = instruction[14:12];
  wire [ 4:0] rs1_field = instruction[19:15];
  wire [ 4:0] rs2_field = instruction[24:20];
  wire [ 6:0] funct7 = instruction[31:25];
  wire        sign = instruction[31];

  wire [31:0] i_immediate = {{20{sign}}, instruction[31:20]};
  wire [31:0] s_immediate = {{20{sign}}, instruction[31:25], instruction[11:7]};
  wire [31:0] b_immediate = {{20{sign}}, instruction[7], instruction[30:25], instruction[11:8], 1'b0};
  wire [31:0] u_immediate = {instruction[31:12], 12'b0};
  wire [31:0] j_immediate = {{12{sign}}, instruction[19:12], instruction[20], instruction[30:21], 1'b0};

  // Only SUB, SRA and SRAI may set bit 30.
  wire        is_shift = funct3[1:0] == 2'b01;
  wire        funct7_legal = funct7 == 7'h00 || (funct7 == 7'h20 && (funct3 == 3'b000 || funct3 == 3'b101));

  always @* begin
    // By default the ALU adds the immediate, which also serves for addresses and jump targets.
    kind           = KIND_ILLEGAL;
    rs1            = 5'd0;
    rs2            = 5'd0;
    rd             = 5'd0;
    immediate      = i_immediate;
    alu_op         = ALU_ADD;
    a_is_pc        = 1'b0;
    b_is_immediate = 1'b1;

    case (opcode)
      OP: begin
        if (funct7 == 7'h01) kind = funct3[2] ? KIND_DIVIDE : KIND_MULTIPLY;
        else if (funct7_legal) kind = KIND_ALU;
        rs1            = rs1_field;
        rs2            = rs2_field;
        rd             = rd_field;
        alu_op         = {funct7[5], funct3};
        b_is_immediate = 1'b0;
      end
      OP_IMM: begin
        if (!is_shift || funct7_legal) kind = KIND_ALU;
        rs1    = rs1_field;
        rd     = rd_field;
        alu_op = {is_shift && funct7[5], funct3};
      end
      LUI, AUIPC: begin
        kind      = KIND_ALU;
        rd        = rd_field;
        immediate = u_immediate;
        a_is_pc   = opcode == AUIPC;
      end
      LOAD: begin
        if (funct3 != 3'b011 && funct3[2:1] != 2'b11) kind = KIND_LOAD;
        rs1 = rs1_field;
        rd  = rd_field;
      end
      STORE: begin
        if (funct3 < 3'b011) kind = KIND_STORE;
        rs1       = rs1_field;
        rs2       = rs2_field;
        immediate = s_immediate;
      end
      BRANCH: begin
        if (funct3[2:1] != 2'b01) kind = KIND_BRANCH;
        rs1       = rs1_field;
        rs2       = rs2_field;
        immediate = b_immediate;
        a_is_pc   = 1'b1;
      end
      JAL: begin
        kind      = KIND_JUMP;
        rd        = rd_field;
        immediate = j_immediate;
        a_is_pc   = 1'b1;
      end
      JALR: begin
        if (funct3 == 3'b000) kind = KIND_JUMP;
        rs1 = rs1_field;
        rd  = rd_field;
      end
      MISC_MEM: begin
        // Memory is accessed in program order, so a plain FENCE has nothing to do.
        if (funct3 == 3'b000) kind = KIND_ALU;
        else if (funct3 == 3'b001) kind = KIND_FENCE_I;
      end
      SYSTEM: begin
        if (funct3[1:0] != 2'b00) begin
          // The immediate carries the rs1 field too: CSRRWI and its kin use it as their operand.
          kind      = KIND_CSR;
          rs1       = funct3[2] ? 5'd0 : rs1_field;
          rd        = rd_field;
          immediate = {15'b0, rs1_field, instruction[31:20]};
        end else begin
          case (instruction)
            32'h0000_0073: kind = KIND_ECALL;
            32'h0010_0073: kind = KIND_EBREAK;
            32'h3020_0073: kind = KIND_MRET;
            32'h1050_0073: kind = KIND_WFI;
            default:       kind = KIND_ILLEGAL;
          endcase
        end
      end
      default: kind = KIND_ILLEGAL;
    endcase
  end
endmodule
