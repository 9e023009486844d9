// Arithmetic, logic, comparisons and shifts.
#include "checks.h"

BEGIN
  REGISTERS(add, 20, 22, 42)
  REGISTERS(add, -1, 1, 0)
  REGISTERS(add, INT_MAX, 1, INT_MIN)
  IMMEDIATE(addi, 5, 2047, 2052)
  IMMEDIATE(addi, 5, -2048, -2043)
  IMMEDIATE(addi, 5, 1024, 1029)  // bit 30 is set, yet this is no subtraction
  REGISTERS(sub, 3, 10, -7)
  REGISTERS(sub, INT_MIN, 1, INT_MAX)

  REGISTERS(and, 0xcccc3333, 0xaaaa5555, 0x88881111)
  REGISTERS(or, 0xcccc3333, 0xaaaa5555, 0xeeee7777)
  REGISTERS(xor, 0xcccc3333, 0xaaaa5555, 0x66666666)
  IMMEDIATE(andi, 0x12345678, 0x0ff, 0x78)
  IMMEDIATE(andi, 0x12345678, -16, 0x12345670)
  IMMEDIATE(ori, 0x12345678, 0x00f, 0x1234567f)
  IMMEDIATE(ori, 0x12345678, -2048, 0xfffffe78)
  IMMEDIATE(xori, 0x12345678, -1, 0xedcba987)

  REGISTERS(slt, -1, 0, 1)
  REGISTERS(slt, 7, 7, 0)
  REGISTERS(slt, INT_MAX, INT_MIN, 0)
  REGISTERS(sltu, -1, 0, 0)
  REGISTERS(sltu, 7, 7, 0)
  REGISTERS(sltu, INT_MAX, INT_MIN, 1)
  IMMEDIATE(slti, -5, -4, 1)
  IMMEDIATE(slti, 5, -4, 0)
  IMMEDIATE(sltiu, 5, -4, 1)  // the immediate is sign-extended first
  IMMEDIATE(sltiu, -1, -1, 0)

  REGISTERS(sll, 0x80000003, 4, 0x30)
  REGISTERS(sll, 1, 33, 2)  // only five bits of the amount count
  REGISTERS(srl, INT_MIN, 31, 1)
  REGISTERS(srl, INT_MIN, 32, INT_MIN)
  REGISTERS(sra, INT_MIN, 31, -1)
  REGISTERS(sra, INT_MAX, -2, 1)
  IMMEDIATE(slli, 3, 31, INT_MIN)
  IMMEDIATE(srli, 0xf0000000, 4, 0x0f000000)
  IMMEDIATE(srai, 0xf0000000, 4, 0xff000000)
  IMMEDIATE(srai, 0x70000000, 4, 0x07000000)

  lui a3, 0xfedcb
  srli a3, a3, 9
  EXPECT(a3, 0x7f6e58)

here:
  auipc a3, 0x10
  lui a1, %hi(here + 0x10000)
  addi a1, a1, %lo(here + 0x10000)
  EXPECT_SAME(a3, a1)
  PASS
