// Runs main, and reports what it returns through tohost: 0 passes, anything else fails.

#define UNEXPECTED_TRAP 1000  // plus the cause

  .section .text.start
  .globl _start, exit
_start:
  la sp, stack_top
  la t0, unexpected_trap
  csrw mtvec, t0
  la t0, bss_start
  la t1, bss_end
  j 2f
1:
  sw zero, (t0)
  addi t0, t0, 4
2:
  bltu t0, t1, 1b
  call main

// The host acts as soon as the low word is not zero, so the high word goes first.
exit:
  slli a0, a0, 1
  ori a0, a0, 1
  la t0, tohost
  sw zero, 4(t0)
  sw a0, 0(t0)
1:
  j 1b

unexpected_trap:
  csrr a0, mcause
  addi a0, a0, UNEXPECTED_TRAP
  j exit

#ifndef TOHOST_IS_A_DEVICE
  .section .tohost, "aw"
  .balign 8
  .globl tohost
tohost:
  .dword 0
#endif
