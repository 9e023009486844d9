// Branches and jumps.
#include "checks.h"

BEGIN
  TAKEN(beq, -3, -3)
  NOT_TAKEN(beq, 0, INT_MIN)
  TAKEN(bne, 0, INT_MIN)
  NOT_TAKEN(bne, -3, -3)
  TAKEN(blt, INT_MIN, INT_MAX)
  NOT_TAKEN(blt, 1, -1)
  NOT_TAKEN(blt, 4, 4)
  TAKEN(bge, 1, -1)
  TAKEN(bge, 4, 4)
  NOT_TAKEN(bge, INT_MIN, INT_MAX)
  TAKEN(bltu, 1, -1)
  NOT_TAKEN(bltu, INT_MIN, INT_MAX)
  NOT_TAKEN(bltu, 4, 4)
  TAKEN(bgeu, INT_MIN, INT_MAX)
  TAKEN(bgeu, 4, 4)
  NOT_TAKEN(bgeu, 1, -1)

  // A backward branch: 10 + 9 + ... + 1.
  li a1, 10
  li a3, 0
1:
  add a3, a3, a1
  addi a1, a1, -1
  bnez a1, 1b
  EXPECT(a3, 55)

  jal a3, 2f
1:
  FAIL
2:
  EXPECT_ADDRESS(a3, 1b)

  // JALR adds its offset, clears bit 0, and reads its base before it writes the link.
  la a3, 2f + 9
  jalr a3, -8(a3)
1:
  FAIL
2:
  EXPECT_ADDRESS(a3, 1b)

  // Far enough, both ways, to need bit 11 of the offset.
  beqz zero, 2f
1:
  PASS
  .skip 2048
2:
  j 1b
