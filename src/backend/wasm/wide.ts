// What the encoder must know of a function's 64-bit values.

import { isSameAtom } from '../../schedule/kernel/expr.js';
import type { Code, Expr } from '../../schedule/kernel/ir.js';
import { partsOf } from '../../schedule/kernel/walk.js';
import { isWide } from '../../schedule/kernel/wide.js';

export function wideLocalsOf(code: Code, found = new Set<number>()): Set<number> {
  for (const statement of code) {
    if (statement.kind === 'assign' && isWide(statement.value)) found.add(statement.local);
    for (const body of partsOf(statement).bodies) wideLocalsOf(body, found);
  }
  return found;
}

/** `a << n | a >> 64 - n` as `a` and `n`. V8 finds only the rotations of 32 bits by itself. */
export function wideRotation({ op, a, b }: Expr & { kind: 'binary' }): readonly [Expr, Expr] | undefined {
  if (op !== 'or' || a.kind !== 'binary' || b.kind !== 'binary') return undefined;
  const [left, right] = a.op === 'shl' ? [a, b] : [b, a];
  if (left.op !== 'shl' || right.op !== 'lshr' || left.b.kind !== 'long' || right.b.kind !== 'long')
    return undefined;
  return left.b.value + right.b.value === 64n && isSameAtom(left.a, right.a) ? [left.a, left.b] : undefined;
}
