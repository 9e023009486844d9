// RV64's arithmetic, logic, comparisons and shifts, and its instructions on words.
#include "../checks.h"

#define PATTERN 0xfedcba9876543210

BEGIN
  REGISTERS(add, 0xffffffff, 1, 0x100000000)
  REGISTERS(add, -1, 1, 0)
  REGISTERS(add, INT_MAX, 1, INT_MIN)
  IMMEDIATE(addi, 0x100000000, -2048, 0xfffff800)
  IMMEDIATE(addi, 5, 1024, 1029)  // bit 30 is set, yet this is no subtraction
  REGISTERS(sub, 0x100000000, 1, 0xffffffff)
  REGISTERS(sub, INT_MIN, 1, INT_MAX)

  REGISTERS(and, 0xcccc00003333, 0xaaaa00005555, 0x888800001111)
  REGISTERS(or, 0xcccc00003333, 0xaaaa00005555, 0xeeee00007777)
  REGISTERS(xor, 0xcccc00003333, 0xaaaa00005555, 0x666600006666)
  IMMEDIATE(andi, PATTERN, -256, 0xfedcba9876543200)
  IMMEDIATE(ori, 0x100000001, -2048, -2047)
  IMMEDIATE(xori, PATTERN, -1, 0x0123456789abcdef)

  REGISTERS(slt, INT_MIN, INT_MAX, 1)
  REGISTERS(slt, 0x80000000, 0, 0)  // bit 31 is no sign
  REGISTERS(slt, 7, 7, 0)
  REGISTERS(sltu, INT_MIN, INT_MAX, 0)
  REGISTERS(sltu, 0xffffffff, 0x100000000, 1)
  IMMEDIATE(slti, -5, -4, 1)
  IMMEDIATE(slti, 0xfffffffb, -4, 0)
  IMMEDIATE(sltiu, 0xffffffff, -4, 1)
  IMMEDIATE(sltiu, -1, -1, 0)

  REGISTERS(sll, 3, 63, INT_MIN)
  REGISTERS(sll, 1, 65, 2)  // only six bits of the amount count
  REGISTERS(srl, PATTERN, 36, 0x0fedcba9)
  REGISTERS(srl, INT_MIN, 64, INT_MIN)
  REGISTERS(sra, PATTERN, 36, 0xffffffffffedcba9)
  REGISTERS(sra, INT_MAX, -2, 1)
  IMMEDIATE(slli, PATTERN, 32, 0x7654321000000000)
  IMMEDIATE(srli, PATTERN, 4, 0x0fedcba987654321)
  IMMEDIATE(srai, PATTERN, 4, 0xffedcba987654321)
  IMMEDIATE(srai, INT_MIN, 63, -1)

  // These ignore the high halves of their operands, and extend the sign of their result.
  REGISTERS(addw, 0x57fffffff, 1, -0x80000000)
  REGISTERS(addw, PATTERN, 0x100000001, 0x76543211)
  IMMEDIATE(addiw, 0xffffffff, 0, -1)
  IMMEDIATE(addiw, 0x80000000, -1, 0x7fffffff)
  REGISTERS(subw, 0x300000000, 1, -1)
  REGISTERS(sllw, 3, 31, -0x80000000)
  REGISTERS(sllw, 1, 33, 2)
  REGISTERS(srlw, -1, 4, 0x0fffffff)
  REGISTERS(srlw, 0x80000000, 32, -0x80000000)
  REGISTERS(sraw, 0x80000000, 4, -0x08000000)
  REGISTERS(sraw, PATTERN, 4, 0x07654321)
  IMMEDIATE(slliw, PATTERN, 4, 0x65432100)
  IMMEDIATE(srliw, -1, 31, 1)
  IMMEDIATE(sraiw, 0x80000000, 31, -1)

  lui a3, 0xfedcb
  srli a3, a3, 9
  EXPECT(a3, 0x7fffffffff6e58)

here:
  auipc a3, 0xfffff
  ld a1, page_below
  EXPECT_SAME(a3, a1)
  PASS

  .data
  .balign 8
page_below:
  .dword here - 0x1000
