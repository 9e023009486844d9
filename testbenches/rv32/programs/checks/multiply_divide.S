// The M extension, with its corner cases.
#include "checks.h"

BEGIN
  REGISTERS(mul, -6, 7, -42)
  REGISTERS(mul, 0x10001, 0x10001, 0x20001)
  REGISTERS(mul, 0x12345678, 0x9abcdef0, 0x242d2080)
  REGISTERS(mulh, -1, -1, 0)
  REGISTERS(mulh, INT_MIN, INT_MIN, 0x40000000)
  REGISTERS(mulh, 0x12345678, 0x9abcdef0, 0xf8cc93d6)
  REGISTERS(mulhu, -1, -1, 0xfffffffe)
  REGISTERS(mulhu, 0x12345678, 0x9abcdef0, 0x0b00ea4e)
  REGISTERS(mulhsu, -1, -1, -1)
  REGISTERS(mulhsu, 2, -1, 1)
  REGISTERS(mulhsu, INT_MIN, INT_MIN, 0xc0000000)

  // A quotient rounds towards zero, and a remainder has the sign of the dividend.
  REGISTERS(div, 23, 5, 4)
  REGISTERS(div, -23, 5, -4)
  REGISTERS(div, 23, -5, -4)
  REGISTERS(div, -23, -5, 4)
  REGISTERS(rem, 23, 5, 3)
  REGISTERS(rem, -23, 5, -3)
  REGISTERS(rem, 23, -5, 3)
  REGISTERS(rem, -23, -5, -3)
  REGISTERS(divu, -1, 16, 0x0fffffff)
  REGISTERS(divu, -1, -2, 1)
  REGISTERS(remu, -1, 16, 15)
  REGISTERS(remu, -2, -1, -2)

  // Neither division by zero nor overflow traps.
  REGISTERS(div, 9, 0, -1)
  REGISTERS(div, -9, 0, -1)
  REGISTERS(divu, 9, 0, -1)
  REGISTERS(rem, -9, 0, -9)
  REGISTERS(remu, -9, 0, -9)
  REGISTERS(div, INT_MIN, -1, INT_MIN)
  REGISTERS(rem, INT_MIN, -1, 0)
  PASS
