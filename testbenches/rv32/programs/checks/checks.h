// Macros for self-checking programs. A check that fails exits with the number of its source line.
// They use a0, a1, a2, a3 and t6, and the local labels 8 and 9.
#pragma once

#define BEGIN .text; .globl main; main:
#define PASS li a0, 0; tail exit
#define FAIL li a0, __LINE__; tail exit

#define EXPECT_SAME(left, right) beq left, right, 9f; FAIL; 9:
#define EXPECT(register, value) li t6, value; EXPECT_SAME(register, t6)
#define EXPECT_ADDRESS(register, label) la t6, label; EXPECT_SAME(register, t6)

// An operation on two registers, or on a register and an immediate.
#define REGISTERS(op, a, b, result) li a1, a; li a2, b; op a3, a1, a2; EXPECT(a3, result)
#define IMMEDIATE(op, a, b, result) li a1, a; op a3, a1, b; EXPECT(a3, result)

#define TAKEN(op, a, b) li a1, a; li a2, b; op a1, a2, 9f; FAIL; 9:
#define NOT_TAKEN(op, a, b) li a1, a; li a2, b; op a1, a2, 8f; j 9f; 8: FAIL; 9:

#if __riscv_xlen == 64
#define INT_MIN 0x8000000000000000
#define INT_MAX 0x7fffffffffffffff
#define LOAD_UNSIGNED_WORD lwu
#else
#define INT_MIN 0x80000000
#define INT_MAX 0x7fffffff
#define LOAD_UNSIGNED_WORD lw
#endif
