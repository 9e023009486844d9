// CSRs, counters, traps and self-modifying code.
#include "checks.h"

// The handler leaves the cause in s1, the address in s2 and mstatus in s3.
#define TRAPS(cause, instruction...) li s1, -1; 8: instruction; EXPECT(s1, cause); EXPECT_ADDRESS(s2, 8b)

BEGIN
  la a1, handler
  csrw mtvec, a1

  // Each CSR instruction returns what the one before it left.
  li a1, 0xff00
  li a2, 0x0ff0
  csrw mscratch, a2
  csrrw a3, mscratch, a1; EXPECT(a3, 0x0ff0)
  csrrs a3, mscratch, a2; EXPECT(a3, 0xff00)
  csrrc a3, mscratch, a1; EXPECT(a3, 0xfff0)
  csrrwi a3, mscratch, 5; EXPECT(a3, 0x00f0)
  csrrsi a3, mscratch, 24; EXPECT(a3, 5)
  csrrci a3, mscratch, 9; EXPECT(a3, 29)
  csrr a3, mscratch; EXPECT(a3, 20)

  // Three instructions, one of them a jump that costs two more cycles.
  rdinstret a1; wfi; j 1f; 1: rdinstret a3
  sub a3, a3, a1
  EXPECT(a3, 3)
#ifndef FLUID_CORE
  rdcycle a1; wfi; j 1f; 1: rdcycle a3
  sub a3, a3, a1
  EXPECT(a3, 5)

  // A counter carries into its high half.
  li a1, -1
  csrw mcycle, a1
  nop
  rdcycleh a3
  EXPECT(a3, 1)
#endif

  TRAPS(11, ecall)
  TRAPS(3, ebreak)
  TRAPS(2, .word 0)
  TRAPS(2, csrw cycle, a1)
  TRAPS(2, csrw instret, a1)
#ifndef __riscv_mul
  TRAPS(2, .insn r OP, 0, 1, a3, a1, a2)  // mul
#endif
#if __riscv_xlen == 32
  TRAPS(2, .insn r OP_32, 0, 0, a3, a1, a2)  // addw
  TRAPS(2, .insn i OP_IMM, 1, a3, a1, 32)  // slli by 32
  TRAPS(2, .insn i LOAD, 3, a3, 0(sp))  // ld
  TRAPS(2, .insn i LOAD, 6, a3, 0(sp))  // lwu
#else
  TRAPS(2, .insn i OP_IMM_32, 1, a3, a1, 32)  // slliw by 32
  TRAPS(2, .insn r OP_32, 4, 0, a3, a1, a2)  // there is no xorw
#endif
  li a3, 77
  TRAPS(2, csrr a3, satp)
  la a1, main + 2
  TRAPS(0, jalr a3, a1)
  EXPECT(a3, 77)  // neither wrote its result

#ifndef FLUID_CORE
  // A trap moves the interrupt enable aside, and MRET brings it back.
  csrsi mstatus, 8
  ecall
  EXPECT(s3, 0x1880)
  csrr a3, mstatus
  EXPECT(a3, 0x1888)
#endif

  // Overwrite an instruction that is already in the pipeline.
  lw a1, replacement
  la a2, 1f
  sw a1, (a2)
  fence.i
1:
  li a3, 1
  EXPECT(a3, 2)

  // Again and again, each time with another immediate, and behind other stores.
  li s4, 16
  la a2, 1f
2:
  lw a1, (a2)
  li t0, 1 << 20
  add a1, a1, t0
  .rept 4; sw zero, -4(sp); .endr
  sw a1, (a2)
  fence.i
1:
  addi a3, s4, -17
  EXPECT(a3, 0)
  addi s4, s4, -1
  bnez s4, 2b
  PASS

replacement:
  li a3, 2

handler:
  csrr s1, mcause
  csrr s2, mepc
  csrr s3, mstatus
  addi t0, s2, 4
  csrw mepc, t0
  mret
