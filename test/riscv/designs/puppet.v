// Retirement ports with no core behind them: a test pokes what they report.
module puppet #(parameter NRET = 1) (
    input clk,
    input [NRET-1:0] rvfi_valid, rvfi_trap, rvfi_intr,
    input [8*NRET-1:0] rvfi_order,
    input [4*NRET-1:0] rvfi_mem_wmask,
    input [5*NRET-1:0] rvfi_rd_addr, rvfi_rs1_addr,
    input [32*NRET-1:0] rvfi_insn, rvfi_pc_rdata, rvfi_pc_wdata, rvfi_rd_wdata, rvfi_rs1_rdata,
    input [32*NRET-1:0] rvfi_mem_addr, rvfi_mem_wdata
);
endmodule

module pair (input clk);
  puppet left (.clk(clk));
  puppet right (.clk(clk));
endmodule

module other_names (input clk, done, stall, writes, input [31:0] pc, input [36:0] result);
endmodule
