// An in-order RV32IM core with the classic five stages: fetch, decode, execute, memory, writeback.
// A signal's prefix (f_, d_, e_, m_, w_) names the stage whose instruction it describes.
//
// Results are forwarded to execute from the two stages after it. What still costs cycles:
//   a taken branch, a jump or a trap        2   (fetch assumes that nothing is taken)
//   using a loaded value right away         1
//   an access that straddles two words      1
//   a division                             33
//
// Execute is the commit point: every trap is raised there, and whatever leaves it will complete.
module core #(
    parameter [31:0] RESET_PC   = 32'h0000_0000,
    parameter [ 0:0] INTERRUPTS = 1'b0           // without them, WFI does nothing
) (
    input wire clk,
    input wire reset,

    input  wire interrupt,  // the machine external interrupt, a level
    output wire asleep,     // a WFI is waiting for it

    // Both memory ports answer in the next cycle, and hold their answer until the next read.
    output wire        fetch_enable,
    output wire [31:0] fetch_address,
    input  wire [31:0] fetch_data,

    output wire        data_read,
    output wire [ 3:0] data_strobe,
    output wire [31:0] data_address,
    output wire [31:0] data_wdata,
    input  wire [31:0] data_rdata,

    output wire        retire,
    output wire [31:0] retire_pc
);
  `include "controls.vh"

  // ---- Signals that flow against the pipeline ----

  wire        d_stall, e_stall, m_stall;  // a stalled stage keeps its instruction
  wire        redirect;  // execute changes the flow, and discards the two instructions behind it
  wire [31:0] redirect_pc;

  reg  [ 4:0] m_rd, w_rd;  // x0 when the stage has no result
  reg  [31:0] m_result;
  wire [31:0] w_result;

  // ---- Fetch ----

  reg  [31:0] f_pc;

  assign fetch_enable  = !d_stall;
  assign fetch_address = f_pc;

  always @(posedge clk) begin
    if (reset) f_pc <= RESET_PC;
    else if (redirect) f_pc <= redirect_pc;
    else if (!d_stall) f_pc <= f_pc + 32'd4;
  end

  // ---- Decode ----

  // The RAM's output register holds this stage's instruction.
  reg        d_valid;
  reg [31:0] d_pc;

  always @(posedge clk) begin
    if (reset || redirect) begin
      d_valid <= 1'b0;
    end else if (!d_stall) begin
      d_valid <= 1'b1;
      d_pc    <= f_pc;
    end
  end

  wire [3:0] d_kind, d_alu_op;
  wire [4:0] d_rs1, d_rs2, d_rd;
  wire [31:0] d_immediate, d_rs1_value, d_rs2_value;
  wire d_a_is_pc, d_b_is_immediate;

  decoder decoder (
      .instruction   (fetch_data),
      .kind          (d_kind),
      .rs1           (d_rs1),
      .rs2           (d_rs2),
      .rd            (d_rd),
      .immediate     (d_immediate),
      .alu_op        (d_alu_op),
      .a_is_pc       (d_a_is_pc),
      .b_is_immediate(d_b_is_immediate)
  );

  register_file registers (
      .clk      (clk),
      .rs1      (d_rs1),
      .rs2      (d_rs2),
      .rs1_value(d_rs1_value),
      .rs2_value(d_rs2_value),
      .rd       (w_rd),
      .rd_value (w_result)
  );

  // ---- Execute ----

  reg e_valid, e_a_is_pc, e_b_is_immediate;
  reg [2:0] e_funct3;
  reg [3:0] e_kind, e_alu_op;
  reg [4:0] e_rs1, e_rs2, e_rd;
  reg [31:0] e_pc, e_immediate, e_rs1_read, e_rs2_read;

  // Forwarding: the youngest result for a register wins over what decode read.
  wire [31:0] e_rs1_value = e_rs1 == 5'd0 ? 32'd0 : e_rs1 == m_rd ? m_result : e_rs1 == w_rd ? w_result : e_rs1_read;
  wire [31:0] e_rs2_value = e_rs2 == 5'd0 ? 32'd0 : e_rs2 == m_rd ? m_result : e_rs2 == w_rd ? w_result : e_rs2_read;

  always @(posedge clk) begin
    if (e_stall) begin
      // The stages ahead drain meanwhile, so keep what they forward.
      e_rs1_read <= e_rs1_value;
      e_rs2_read <= e_rs2_value;
    end else begin
      e_valid          <= d_valid && !d_stall && !redirect;
      e_pc             <= d_pc;
      e_kind           <= d_kind;
      e_funct3         <= fetch_data[14:12];
      e_alu_op         <= d_alu_op;
      e_a_is_pc        <= d_a_is_pc;
      e_b_is_immediate <= d_b_is_immediate;
      e_immediate      <= d_immediate;
      e_rs1            <= d_rs1;
      e_rs2            <= d_rs2;
      e_rd             <= d_rd;
      e_rs1_read       <= d_rs1_value;
      e_rs2_read       <= d_rs2_value;
    end
    if (reset) e_valid <= 1'b0;
  end

  wire        e_leaves = e_valid && !e_stall;
  wire        e_divides = e_valid && e_kind == KIND_DIVIDE;
  wire [31:0] e_next_pc = e_pc + 32'd4;
  wire [31:0] alu_result, product, divider_result;
  wire        divider_done;

  alu alu (
      .op    (e_alu_op),
      .a     (e_a_is_pc ? e_pc : e_rs1_value),
      .b     (e_b_is_immediate ? e_immediate : e_rs2_value),
      .result(alu_result)
  );

  multiplier multiplier (
      .op    (e_funct3[1:0]),
      .a     (e_rs1_value),
      .b     (e_rs2_value),
      .result(product)
  );

  divider divider (
      .clk    (clk),
      .reset  (reset),
      .request(e_divides),
      .accept (e_leaves),
      .op     (e_funct3[1:0]),
      .a      (e_rs1_value),
      .b      (e_rs2_value),
      .done   (divider_done),
      .result (divider_result)
  );

  // A branch's funct3 picks a comparison with its upper bits, and inverts it with the lowest.
  reg e_comparison;
  always @* begin
    case (e_funct3[2:1])
      2'b10:   e_comparison = $signed(e_rs1_value) < $signed(e_rs2_value);
      2'b11:   e_comparison = e_rs1_value < e_rs2_value;
      default: e_comparison = e_rs1_value == e_rs2_value;
    endcase
  end

  wire        e_jumps = e_kind == KIND_JUMP || (e_kind == KIND_BRANCH && e_comparison != e_funct3[0]);
  wire [31:0] e_target = {alu_result[31:1], 1'b0};

  // Traps, and the registers that handle them.
  localparam [3:0] MISALIGNED_FETCH = 4'd0, ILLEGAL_INSTRUCTION = 4'd2, BREAKPOINT = 4'd3, MACHINE_CALL = 4'd11;
  localparam [3:0] EXTERNAL_INTERRUPT = 4'd11;

  wire [4:0] e_csr_field = e_immediate[16:12];
  wire [31:0] csr_value, mtvec, mepc;
  wire       csr_illegal, wakes, interrupts;
  reg        e_traps;
  reg  [3:0] e_cause;

  // An interrupt takes the place of an instruction. A WFI completes first, so that the handler returns past it.
  wire       e_interrupted = interrupts && e_kind != KIND_WFI;
  assign asleep = INTERRUPTS && e_valid && e_kind == KIND_WFI && !wakes;

  always @* begin
    case (e_kind)
      KIND_ILLEGAL: {e_traps, e_cause} = {1'b1, ILLEGAL_INSTRUCTION};
      KIND_CSR:     {e_traps, e_cause} = {csr_illegal, ILLEGAL_INSTRUCTION};
      KIND_EBREAK:  {e_traps, e_cause} = {1'b1, BREAKPOINT};
      KIND_ECALL:   {e_traps, e_cause} = {1'b1, MACHINE_CALL};
      default:      {e_traps, e_cause} = {e_jumps && e_target[1], MISALIGNED_FETCH};
    endcase
    if (e_interrupted) {e_traps, e_cause} = {1'b1, EXTERNAL_INTERRUPT};
  end

  csr_file #(
      .INTERRUPTS(INTERRUPTS)
  ) csrs (
      .clk        (clk),
      .reset      (reset),
      .address    (e_immediate[11:0]),
      .op         (e_funct3[1:0]),
      .operand    (e_funct3[2] ? {27'b0, e_csr_field} : e_rs1_value),
      .writes     (!e_funct3[1] || e_csr_field != 5'd0),
      .commit     (retire && e_kind == KIND_CSR),
      .value      (csr_value),
      .illegal    (csr_illegal),
      .retire     (retire),
      .interrupt  (interrupt),
      .wakes      (wakes),
      .interrupts (interrupts),
      .trap       (e_leaves && e_traps),
      .trap_cause (e_cause),
      .trap_async (e_interrupted),
      .trap_pc    (e_pc),
      .trap_return(retire && e_kind == KIND_MRET),
      .mtvec      (mtvec),
      .mepc       (mepc)
  );

  assign retire = e_leaves && !e_traps;
  assign retire_pc = e_pc;

  // FENCE.I fetches its successor again, by which time every earlier store has reached memory.
  assign redirect = e_leaves && (e_traps || e_jumps || e_kind == KIND_MRET || e_kind == KIND_FENCE_I);
  assign redirect_pc = e_traps ? mtvec : e_jumps ? e_target : e_kind == KIND_MRET ? mepc : e_next_pc;

  reg [31:0] e_result;
  always @* begin
    case (e_kind)
      KIND_JUMP:     e_result = e_next_pc;
      KIND_MULTIPLY: e_result = product;
      KIND_DIVIDE:   e_result = divider_result;
      KIND_CSR:      e_result = csr_value;
      default:       e_result = alu_result;  // for a load or a store, its address
    endcase
  end

  // ---- Memory ----

  reg m_load, m_store;
  reg  [ 2:0] m_funct3;
  reg  [31:0] m_store_value;
  wire [31:0] w_load_value;

  always @(posedge clk) begin
    if (reset) begin
      m_rd    <= 5'd0;
      m_load  <= 1'b0;
      m_store <= 1'b0;
    end else if (!m_stall) begin
      m_rd          <= retire ? e_rd : 5'd0;
      m_load        <= retire && e_kind == KIND_LOAD;
      m_store       <= retire && e_kind == KIND_STORE;
      m_funct3      <= e_funct3;
      m_result      <= e_result;
      m_store_value <= e_rs2_value;
    end
  end

  load_store_unit load_store (
      .clk         (clk),
      .reset       (reset),
      .load        (m_load),
      .store       (m_store),
      .funct3      (m_funct3),
      .address     (m_result),
      .store_value (m_store_value),
      .busy        (m_stall),
      .load_value  (w_load_value),
      .data_read   (data_read),
      .data_strobe (data_strobe),
      .data_address(data_address),
      .data_wdata  (data_wdata),
      .data_rdata  (data_rdata)
  );

  // ---- Writeback ----

  reg        w_load;
  reg [31:0] w_computed;

  always @(posedge clk) begin
    w_rd       <= reset || m_stall ? 5'd0 : m_rd;
    w_load     <= m_load;
    w_computed <= m_result;
  end

  assign w_result = w_load ? w_load_value : w_computed;

  // ---- Stalls ----

  // A load has its value only in writeback, so its user must be two stages behind it.
  wire load_use = e_valid && e_kind == KIND_LOAD && e_rd != 5'd0 && (e_rd == d_rs1 || e_rd == d_rs2);

  assign e_stall = m_stall || (e_divides && !divider_done) || asleep;
  assign d_stall = e_stall || load_use;

`ifdef RISCV_FORMAL
  // ---- The retirement port, for `--lockstep`: what each instruction did, as it leaves writeback ----

  reg m_valid = 1'b0, rvfi_valid = 1'b0;
  reg m_trap, rvfi_trap;
  reg e_intr, m_intr, rvfi_intr;  // the first instruction of a handler
  reg [31:0] e_insn, m_insn, rvfi_insn, m_pc, rvfi_pc_rdata;

  // A store is reported as the RAM saw it. One that straddles two words has two beats.
  reg  [ 7:0] w_strobes;
  reg  [63:0] w_window;
  reg  [31:0] w_address;
  reg         w_partial;

  always @(posedge clk) begin
    if (!e_stall) e_insn <= fetch_data;
    if (reset || !m_stall) {m_valid, m_trap, m_insn, m_pc} <= {!reset && e_leaves && !e_interrupted, e_traps, e_insn, e_pc};
    {rvfi_valid, rvfi_trap, rvfi_insn, rvfi_pc_rdata} <= {!reset && m_valid && !m_stall, m_trap, m_insn, m_pc};

    if (reset || e_leaves) e_intr <= !reset && e_traps;
    if (!m_stall) m_intr <= e_intr;
    rvfi_intr <= m_intr;

    w_partial <= !reset && m_stall;
    if (w_partial) {w_strobes[7:4], w_window[63:32]} <= {data_strobe, data_wdata};
    else {w_strobes, w_window[31:0], w_address} <= {4'b0, data_strobe, data_wdata, data_address};
  end

  wire [ 4:0] rvfi_rd_addr = w_rd;
  wire [31:0] rvfi_rd_wdata = w_rd == 5'd0 ? 32'd0 : w_result;
  wire [31:0] rvfi_mem_addr = w_address;
  wire [ 7:0] rvfi_mem_wmask = w_strobes;
  wire [63:0] rvfi_mem_wdata = w_window;
`endif
endmodule
