// RV64's loads and stores of every size, aligned or not.
#include "../checks.h"

#define LOADS(op, offset, result) op a3, offset(s0); EXPECT(a3, result)

// Stores into two doublewords of ones, and checks them both.
#define STORES(op, offset, low, high) \
  sd s3, 0(s1); sd s3, 8(s1); op s2, offset(s1); \
  ld a3, 0(s1); EXPECT(a3, low); ld a3, 8(s1); EXPECT(a3, high)

BEGIN
  la s0, bytes + 8
  LOADS(lb, -8, 0x10)
  LOADS(lb, -1, 0xfffffffffffffff7)
  LOADS(lbu, -3, 0xd5)
  LOADS(lh, -4, 0xffffffffffffd554)
  LOADS(lh, -1, 0x08f7)
  LOADS(lhu, -2, 0xf776)
  LOADS(lw, -8, 0xffffffffb3329110)
  LOADS(lw, -3, 0x08f776d5)
  LOADS(lwu, -4, 0xf776d554)
  LOADS(lwu, -2, 0x8908f776)
  LOADS(ld, -8, 0xf776d554b3329110)
  LOADS(ld, -7, 0x08f776d554b33291)
  LOADS(ld, -4, 0xab2a8908f776d554)
  LOADS(ld, -1, 0x6ecd4cab2a8908f7)

  la s1, scratch
  li s2, 0x8172635445362718
  li s3, -1
  STORES(sb, 0, 0xffffffffffffff18, -1)
  STORES(sb, 7, 0x18ffffffffffffff, -1)
  STORES(sh, 4, 0xffff2718ffffffff, -1)
  STORES(sh, 7, 0x18ffffffffffffff, 0xffffffffffffff27)
  STORES(sw, 0, 0xffffffff45362718, -1)
  STORES(sw, 2, 0xffff45362718ffff, -1)
  STORES(sw, 4, 0x45362718ffffffff, -1)
  STORES(sw, 6, 0x2718ffffffffffff, 0xffffffffffff4536)
  STORES(sd, 0, 0x8172635445362718, -1)
  STORES(sd, 1, 0x72635445362718ff, 0xffffffffffffff81)
  STORES(sd, 7, 0x18ffffffffffffff, 0xff81726354453627)
  STORES(sd, 8, -1, 0x8172635445362718)
  PASS

  .data
  .balign 8
bytes:
  .byte 0x10, 0x91, 0x32, 0xb3, 0x54, 0xd5, 0x76, 0xf7, 0x08, 0x89, 0x2a, 0xab, 0x4c, 0xcd, 0x6e, 0xef
scratch:
  .dword 0, 0
