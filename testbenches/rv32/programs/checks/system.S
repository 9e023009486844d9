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
  rdcycle a1; wfi; j 1f; 1: rdcycle a3
  sub a3, a3, a1
  EXPECT(a3, 5)

  // A counter carries into its high half.
  li a1, -1
  csrw mcycle, a1
  nop
  rdcycleh a3
  EXPECT(a3, 1)

  TRAPS(11, ecall)
  TRAPS(3, ebreak)
  TRAPS(2, .word 0)
  TRAPS(2, csrw cycle, a1)
  li a3, 77
  TRAPS(2, csrr a3, satp)
  la a1, main + 2
  TRAPS(0, jalr a3, a1)
  EXPECT(a3, 77)  // neither wrote its result

  // A trap moves the interrupt enable aside, and MRET brings it back.
  csrsi mstatus, 8
  ecall
  EXPECT(s3, 0x1880)
  csrr a3, mstatus
  EXPECT(a3, 0x1888)

  // Overwrite an instruction that is already in the pipeline.
  lw a1, replacement
  la a2, 1f
  sw a1, (a2)
  fence.i
1:
  li a3, 1
  EXPECT(a3, 2)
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
