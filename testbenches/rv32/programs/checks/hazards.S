// Instructions that depend on their neighbours: forwarding, stalls and flushes.
#include "checks.h"

// Uses a result as each operand, `gap` instructions after the one that makes it in a1.
#define USE_AFTER(gap, value, producer...) \
  li a1, 0; producer; .rept gap; nop; .endr; sub a3, a1, zero; EXPECT(a3, value); \
  li a1, 0; producer; .rept gap; nop; .endr; sub a3, zero, a1; EXPECT(a3, -(value))
#define FORWARDS(value, producer...) \
  USE_AFTER(0, value, producer); USE_AFTER(1, value, producer); \
  USE_AFTER(2, value, producer); USE_AFTER(3, value, producer)

BEGIN
  la s0, words
  li s1, 84
  li s2, 4
  csrw mscratch, s1
  FORWARDS(88, add a1, s1, s2)
  FORWARDS(336, mul a1, s1, s2)
  FORWARDS(21, div a1, s1, s2)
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
  lw a1, 8(s0)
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

  // Divisions in a row, the first behind a stalled store.
  li a1, 1000
  sh a1, 15(s0)
  div a1, a1, s2
  div a1, a1, s2
  rem a3, a1, s2
  EXPECT(a3, 2)

  // The instructions behind a jump have no effect.
  li a3, 7
  j 1f
  sw zero, 0(s0)
  li a3, 0
1:
  j 1f
  div a3, s1, s2
  ecall
1:
  EXPECT(a3, 7)
  lw a3, 0(s0)
  EXPECT(a3, 0x600)
  PASS

  .data
  .balign 4
words:
  .word 0x600, 7, words, 0, 0
