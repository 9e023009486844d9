// Loads and stores of every size, aligned or not.
#include "checks.h"

#define LOADS(op, offset, result) op a3, offset(s0); EXPECT(a3, result)

// Stores into two words of zeros, and checks them both.
#define STORES(op, offset, low, high) \
  sw zero, 0(s1); sw zero, 4(s1); op s2, offset(s1); \
  lw a3, 0(s1); EXPECT(a3, low); lw a3, 4(s1); EXPECT(a3, high)

BEGIN
  la s0, bytes
  LOADS(lb, 0, 0x10)
  LOADS(lb, 1, 0xffffff91)
  LOADS(lb, 2, 0x32)
  LOADS(lb, 3, 0xffffffb3)
  LOADS(lbu, 1, 0x91)
  LOADS(lbu, -1, 0xee)
  LOADS(lh, 0, 0xffff9110)
  LOADS(lh, 1, 0x3291)
  LOADS(lh, 2, 0xffffb332)
  LOADS(lh, 3, 0xffffd4b3)
  LOADS(lhu, 2, 0xb332)
  LOADS(lhu, 3, 0xd4b3)
  LOADS(lw, 0, 0xb3329110)
  LOADS(lw, 1, 0xd4b33291)
  LOADS(lw, 2, 0x55d4b332)
  LOADS(lw, 3, 0xf655d4b3)

  la s1, scratch
  li s2, 0xa1b2c3d4
  STORES(sb, 0, 0x000000d4, 0)
  STORES(sb, 1, 0x0000d400, 0)
  STORES(sb, 2, 0x00d40000, 0)
  STORES(sb, 3, 0xd4000000, 0)
  STORES(sh, 0, 0x0000c3d4, 0)
  STORES(sh, 1, 0x00c3d400, 0)
  STORES(sh, 2, 0xc3d40000, 0)
  STORES(sh, 3, 0xd4000000, 0xc3)
  STORES(sw, 0, 0xa1b2c3d4, 0)
  STORES(sw, 1, 0xb2c3d400, 0xa1)
  STORES(sw, 2, 0xc3d40000, 0xa1b2)
  STORES(sw, 3, 0xd4000000, 0xa1b2c3)

  // A narrow store leaves its neighbours alone.
  sb s2, -3(s0)
  fence
  LOADS(lw, -4, 0xeeeed4ee)
  PASS

  .data
  .balign 4
  .word 0xeeeeeeee
bytes:
  .byte 0x10, 0x91, 0x32, 0xb3, 0xd4, 0x55, 0xf6, 0x77
scratch:
  .word 0, 0
