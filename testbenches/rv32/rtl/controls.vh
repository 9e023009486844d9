// The encodings of the control signals that the decoder sends down the pipeline.
// Include this inside a module.

// The kind of instruction: which unit does the work.
localparam [3:0] KIND_ALU      = 4'd0;
localparam [3:0] KIND_LOAD     = 4'd1;
localparam [3:0] KIND_STORE    = 4'd2;
localparam [3:0] KIND_BRANCH   = 4'd3;
localparam [3:0] KIND_JUMP     = 4'd4;
localparam [3:0] KIND_MULTIPLY = 4'd5;
localparam [3:0] KIND_DIVIDE   = 4'd6;
localparam [3:0] KIND_CSR      = 4'd7;
localparam [3:0] KIND_FENCE_I  = 4'd8;
localparam [3:0] KIND_MRET     = 4'd9;
localparam [3:0] KIND_ECALL    = 4'd10;
localparam [3:0] KIND_EBREAK   = 4'd11;
localparam [3:0] KIND_ILLEGAL  = 4'd12;
localparam [3:0] KIND_WFI      = 4'd13;

// The ALU's operation: bit 30 of a register-register instruction, then its funct3.
localparam [3:0] ALU_ADD  = 4'b0_000;
localparam [3:0] ALU_SUB  = 4'b1_000;
localparam [3:0] ALU_SLL  = 4'b0_001;
localparam [3:0] ALU_SLT  = 4'b0_010;
localparam [3:0] ALU_SLTU = 4'b0_011;
localparam [3:0] ALU_XOR  = 4'b0_100;
localparam [3:0] ALU_SRL  = 4'b0_101;
localparam [3:0] ALU_SRA  = 4'b1_101;
localparam [3:0] ALU_OR   = 4'b0_110;
localparam [3:0] ALU_AND  = 4'b0_111;
