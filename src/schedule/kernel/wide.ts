// Builds kernel expressions of 64 bits, for a back end that has them.

import { ones } from '../../support/bits.js';
import { constant } from './expr.js';
import type { Expr, IntegerOp } from './ir.js';

export function isWide(expr: Expr): boolean {
  switch (expr.kind) {
    case 'long':
      return true;
    case 'local':
      return expr.wide === true;
    case 'load':
      return expr.place.wide === true;
    case 'binary':
      return isWide(expr.b);
    case 'convert':
      return expr.op !== 'narrow';
    case 'choose':
      return isWide(expr.no);
    default:
      return false;
  }
}

export function long(value: bigint | number): Expr {
  return { kind: 'long', value: BigInt.asIntN(64, BigInt(value)) };
}

/** With zeros on top, unless it is wide already. */
function widened(a: Expr): Expr {
  if (a.kind === 'const') return long(a.value >>> 0);
  return isWide(a) ? a : { kind: 'convert', op: 'widen', a };
}

export function narrowed(a: Expr): Expr {
  return a.kind === 'long'
    ? constant(Number(BigInt.asIntN(32, a.value)))
    : { kind: 'convert', op: 'narrow', a };
}

export function wideBinary(op: IntegerOp, a: Expr, b: Expr): Expr {
  return { kind: 'binary', op, a: widened(a), b: widened(b) };
}

export function wideShift(op: 'shl' | 'lshr' | 'ashr', a: Expr, by: number): Expr {
  return by === 0 ? widened(a) : wideBinary(op, a, long(by));
}

export function lowBits(a: Expr, width: number): Expr {
  return width === 64 ? a : wideBinary('and', a, long(ones(width)));
}
