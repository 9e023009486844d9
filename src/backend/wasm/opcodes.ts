// The WebAssembly instructions that kernels use.

import type { Comparison, IntegerOp } from '../../schedule/kernel/ir.js';

export const I32 = 0x7f;
export const I64 = 0x7e;
export const NO_RESULT = 0x40;

export const Op = {
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  callIndirect: 0x11,
  select: 0x1b,
  get: 0x20,
  set: 0x21,
  const: 0x41,
  long: 0x42,
  eqz: 0x45,
  wideLoad: 0x29,
  wideStore: 0x37,
  wideRotateLeft: 0x89,
  narrow: 0xa7,
  widenSigned: 0xac,
  widen: 0xad,
  vector: 0xfd,
} as const;

/** By size in bytes. */
export const LOADS = { 1: 0x2d, 2: 0x2f, 4: 0x28 } as const;
export const STORES = { 1: 0x3a, 2: 0x3b, 4: 0x36 } as const;

const BITWISE = { and: 0x4e, or: 0x50, xor: 0x51 } as const;

/** What follows `Op.vector`. Operators are by the number of lanes. */
export const VECTOR = {
  load: 0x00,
  store: 0x0b,
  2: { ...BITWISE, splat: 0x12, add: 0xce, sub: 0xd1 },
  4: { ...BITWISE, splat: 0x11, add: 0xae, sub: 0xb1 },
} as const;

export const OPERATORS: Readonly<Record<IntegerOp | Comparison, number>> = {
  ...{ eq: 0x46, ne: 0x47, slt: 0x48, ult: 0x49, sge: 0x4e, uge: 0x4f },
  ...{ add: 0x6a, sub: 0x6b, mul: 0x6c, sdiv: 0x6d, udiv: 0x6e, srem: 0x6f, urem: 0x70 },
  ...{ and: 0x71, or: 0x72, xor: 0x73, shl: 0x74, ashr: 0x75, lshr: 0x76 },
};

/** The 64-bit operators come in the same order as the others. */
export function operatorCode(op: IntegerOp | Comparison, wide: boolean): number {
  const code = OPERATORS[op];
  if (!wide) return code;
  return code + (code < OPERATORS.add ? 0x51 - OPERATORS.eq : 0x7c - OPERATORS.add);
}
