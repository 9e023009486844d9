// Instructions that depend on their neighbours: forwarding, stalls and flushes.
#include "checks.h"

// Uses a result as each operand, `gap` instructions after the one that makes it in a1.
#define USE_AFTER(gap, value, producer...) \
  li a1, 0; producer; .rept gap; nop; .endr; sub a3, a1, zero; EXPECT(a3, value); \
  li a1, 0; producer; .rept gap; nop; .endr; sub a3, zero, a1; EXPECT(a3, -(value))
#define FORWARDS(value, producer...) \
  USE_AFTER(0, value, producer); USE_AFTER(1, value, producer); \
  USE_AFTER(2, value, producer); USE_AFTER(3, value, producer); \
  USE_AFTER(4, value, producer); USE_AFTER(5, value, producer)

BEGIN
  la s0, words
  li s1, 84
  li s2, 4
  csrw mscratch, s1
  FORWARDS(88, add a1, s1, s2)
#ifdef __riscv_mul
  FORWARDS(336, mul a1, s1, s2)
  FORWARDS(21, div a1, s1, s2)
#endif
  FORWARDS(84, csrr a1, mscratch)
  FORWARDS(0x600, lw a1, 0(s0))
  FORWARDS(0x07000006, lw a1, 1(s0))

  // The youngest of several writes wins.
  li a1, 1
  li a1, 2
  li a1, 3
  mv a3, a1
  EXPECT(a3, 3)

  // A write to x0 is not forwarded.
  addi zero, s1, 1
  lw zero, 0(s0)
  add a3, zero, zero
  add a3, a3, zero
  EXPECT(a3, 0)

  // A loaded value as an address, as data to store and in a branch.
  LOAD_UNSIGNED_WORD a1, 8(s0)
  lw a2, 0(a1)
  sw a2, 12(s0)
  lw a3, 12(s0)
  EXPECT_SAME(a3, a2)
  EXPECT(a3, 0x600)

  // An operand from writeback outlasts a stall of the memory stage.
  li a1, 5
  lw a2, 1(s0)
  addi a3, a1, 1
  EXPECT(a3, 6)

#ifdef __riscv_mul
  // Divisions in a row, the first behind a stalled store.
  li a1, 1000
  sh a1, 15(s0)
  div a1, a1, s2
  div a1, a1, s2
  rem a3, a1, s2
  EXPECT(a3, 2)
#endif

  // The instructions behind a jump have no effect.
  li a3, 7
  j 1f
  sw zero, 0(s0)
  li a3, 0
1:
  j 1f
#ifdef __riscv_mul
  div a3, s1, s2
#endif
  ecall
1:
  EXPECT(a3, 7)
  lw a3, 0(s0)
  EXPECT(a3, 0x600)

  // Nor are their results forwarded. In a loop, so that a cache has all the instructions.
  li s3, 8
2:
  mv a1, s3
  j 1f
  li a1, -1
  li a1, -2
1:
  mv a3, a1
  EXPECT_SAME(a3, s3)

  // A load overrides an older result, and a younger result overrides a load.
  li a1, 1
  lw a1, 4(s0)
  lw a2, 0(s0)
  li a2, 3
  add a3, a1, a2
  EXPECT(a3, 10)
  addi s3, s3, -1
  bnez s3, 2b
  PASS

  .data
  .balign 4
words:
  .word 0x600, 7, words, 0, 0
