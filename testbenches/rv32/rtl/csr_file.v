// The control and status registers of a core with machine mode only, and at most one interrupt.
module csr_file #(
    parameter [0:0] INTERRUPTS = 1'b0
) (
    input wire clk,
    input wire reset,

    // A CSR instruction in the execute stage.
    input  wire [11:0] address,
    input  wire [ 1:0] op,       // the low bits of funct3
    input  wire [31:0] operand,
    input  wire        writes,   // it asks to change the register
    input  wire        commit,   // it completes in this cycle
    output reg  [31:0] value,
    output wire        illegal,

    input wire retire,

    input  wire interrupt,
    output wire wakes,       // it is pending, and `mie` enables it
    output wire interrupts,  // ...and so does `mstatus`

    // Entering and leaving a trap handler.
    input  wire        trap,
    input  wire [ 3:0] trap_cause,
    input  wire        trap_async,  // the cause is an interrupt
    input  wire [31:0] trap_pc,
    input  wire        trap_return,
    output reg  [31:0] mtvec,
    output reg  [31:0] mepc
);
  localparam [1:0] WRITE = 2'b01, SET = 2'b10;

  localparam [11:0] MSTATUS = 12'h300, MISA = 12'h301, MIE = 12'h304, MTVEC = 12'h305;
  localparam [11:0] MSCRATCH = 12'h340, MEPC = 12'h341, MCAUSE = 12'h342, MTVAL = 12'h343, MIP = 12'h344;
  localparam [11:0] MCYCLE = 12'hb00, MINSTRET = 12'hb02, MCYCLEH = 12'hb80, MINSTRETH = 12'hb82;
  localparam [11:0] CYCLE = 12'hc00, INSTRET = 12'hc02, CYCLEH = 12'hc80, INSTRETH = 12'hc82;
  localparam [11:0] MVENDORID = 12'hf11, MARCHID = 12'hf12, MIMPID = 12'hf13, MHARTID = 12'hf14;

  localparam [31:0] RV32IM = 32'h4000_1100;

  reg        status_mie, status_mpie, external_enable, cause_async;
  reg [31:0] mscratch;
  reg [ 3:0] mcause;
  reg [63:0] cycle, instret;
  reg        exists;

  assign wakes      = INTERRUPTS && interrupt && external_enable;
  assign interrupts = wakes && status_mie;

  always @* begin
    exists = 1'b1;
    case (address)
      MSTATUS:             value = {19'b0, 2'b11, 3'b0, status_mpie, 3'b0, status_mie, 3'b0};
      MISA:                value = RV32IM;
      MTVEC:               value = mtvec;
      MSCRATCH:            value = mscratch;
      MEPC:                value = mepc;
      MCAUSE:              value = {INTERRUPTS && cause_async, 27'b0, mcause};
      MIE:                 value = {20'b0, INTERRUPTS && external_enable, 11'b0};
      MIP:                 value = {20'b0, INTERRUPTS && interrupt, 11'b0};
      MCYCLE, CYCLE:       value = cycle[31:0];
      MCYCLEH, CYCLEH:     value = cycle[63:32];
      MINSTRET, INSTRET:   value = instret[31:0];
      MINSTRETH, INSTRETH: value = instret[63:32];
      MTVAL, MVENDORID, MARCHID, MIMPID, MHARTID: value = 32'd0;
      default: begin
        value  = 32'd0;
        exists = 1'b0;
      end
    endcase
  end

  wire read_only = address[11:10] == 2'b11;
  assign illegal = !exists || (writes && read_only);

  wire [31:0] updated = op == WRITE ? operand : op == SET ? value | operand : value & ~operand;

  always @(posedge clk) begin
    cycle <= cycle + 64'd1;
    if (retire) instret <= instret + 64'd1;

    if (reset) begin
      status_mie  <= 1'b0;
      status_mpie <= 1'b0;
      mtvec       <= 32'd0;
      mcause      <= 4'd0;
      cycle       <= 64'd0;
      instret     <= 64'd0;
    end else if (trap) begin
      status_mie  <= 1'b0;
      status_mpie <= status_mie;
      mepc        <= trap_pc;
      mcause      <= trap_cause;
    end else if (trap_return) begin
      status_mie  <= status_mpie;
      status_mpie <= 1'b1;
    end else if (commit && writes) begin
      case (address)
        MSTATUS:   {status_mpie, status_mie} <= {updated[7], updated[3]};
        MTVEC:     mtvec <= {updated[31:2], 2'b00};
        MSCRATCH:  mscratch <= updated;
        MEPC:      mepc <= {updated[31:2], 2'b00};
        MCAUSE:    mcause <= updated[3:0];
        MCYCLE:    cycle <= {cycle[63:32], updated};
        MCYCLEH:   cycle <= {updated, cycle[31:0]};
        MINSTRET:  instret <= {instret[63:32], updated};
        MINSTRETH: instret <= {updated, instret[31:0]};
        default:   ;
      endcase
    end
  end

  always @(posedge clk) begin
    if (reset) {external_enable, cause_async} <= 2'b00;
    else if (trap) cause_async <= trap_async;
    else if (commit && writes && address == MCAUSE) cause_async <= updated[31];
    else if (commit && writes && address == MIE) external_enable <= updated[11];
  end
endmodule
