// Constructors of LNAST expressions. They fold constants, so that elaboration sees which code is dead.

import { evaluate } from '../lgraph/evaluate.js';
import { isCompare, type BinaryOp, type Operation } from '../lgraph/ops.js';
import { piecesWithin } from '../lgraph/parts.js';
import { realToBits, type RealFunction } from '../lgraph/reals.js';
import { bitField, ones, truncate } from '../support/bits.js';
import type { Expression, Variable } from './tree.js';

/** Constants wider than this stay in their parts, so that taking one entry from a table is cheap. */
const MAX_JOINED_BITS = 4096;

/** Keeps the low `width` bits, so -1 is all ones. */
export function constant(width: number, value: bigint | number): Expression {
  return { op: 'const', width, args: [], value: truncate(BigInt(value), width) };
}

export const FALSE = constant(1, 0);
export const TRUE = constant(1, 1);
export const TIME: Expression = { op: 'time', width: 64, args: [] };

export function realConstant(value: number): Expression {
  return constant(64, realToBits(value));
}

/** The value of an expression that has folded to a constant. */
export function valueOf(node: Expression): bigint | undefined {
  return node.op === 'const' ? node.value : undefined;
}

/** A constant, or a table of constants that was left in its parts. */
export function isConstant(node: Expression): boolean {
  return (
    node.op === 'const' ||
    (node.op === 'concat' && node.width > MAX_JOINED_BITS && node.args.every(isConstant))
  );
}

/** The value of an expression for which `isConstant` holds. */
export function bitsOf(node: Expression): bigint {
  if (node.op === 'const') return node.value;
  return evaluate(node as Operation<Expression>, bitsOf, (part) => part.width);
}

function fold(node: Operation<Expression>): Expression {
  if (!node.args.every(isConstant)) return node;
  return { op: 'const', width: node.width, args: [], value: evaluate(node, bitsOf, (arg) => arg.width) };
}

export function ref(variable: Variable, index?: Expression): Expression {
  return { op: 'ref', width: variable.width, variable, args: index ? [index] : [] };
}

/** The result of an operation that one constant operand decides or leaves alone. */
function identity(op: BinaryOp, a: Expression, b: Expression): Expression | undefined {
  const [known, other] = b.op === 'const' ? [b, a] : [a, b];
  if (known.op !== 'const') return undefined;
  if (known.value === 0n) {
    if (op === 'and' || op === 'mul') return known;
    if (op === 'or' || op === 'xor' || op === 'add') return other;
    if (known === b && (op === 'sub' || op === 'shl' || op === 'lshr' || op === 'ashr')) return a;
  } else if (op === 'and' || op === 'or') {
    if (known.value === ones(known.width)) return op === 'or' ? known : other;
  } else if (op === 'mul' && known.value === 1n) return other;
  return undefined;
}

export function binary(op: BinaryOp, a: Expression, b: Expression): Expression {
  return identity(op, a, b) ?? fold({ op, width: isCompare(op) ? 1 : a.width, args: [a, b] });
}

export const and = (a: Expression, b: Expression): Expression => binary('and', a, b);
export const or = (a: Expression, b: Expression): Expression => binary('or', a, b);

export function not(a: Expression): Expression {
  return a.op === 'not' ? a.args[0] : fold({ op: 'not', width: a.width, args: [a] });
}

export function parity(a: Expression): Expression {
  return a.width === 1 ? a : fold({ op: 'parity', width: 1, args: [a] });
}

export function equals(a: Expression, value: bigint | number): Expression {
  return binary('eq', a, constant(a.width, value));
}

export function nonZero(a: Expression): Expression {
  return a.width === 1 ? a : not(equals(a, 0));
}

export function plus(a: Expression, amount: bigint | number): Expression {
  return amount < 0
    ? binary('sub', a, constant(a.width, -amount))
    : binary('add', a, constant(a.width, amount));
}

export function negate(a: Expression): Expression {
  return binary('sub', constant(a.width, 0), a);
}

export function mux(condition: Expression, whenTrue: Expression, whenFalse: Expression): Expression {
  if (condition.op === 'const') return condition.value === 1n ? whenTrue : whenFalse;
  if (whenTrue.op === 'const' && whenTrue.value === valueOf(whenFalse)) return whenTrue;
  return { op: 'mux', width: whenTrue.width, args: [condition, whenTrue, whenFalse] };
}

/** `values[position]`, or 0 past the end. */
export function lookUp(position: Expression, values: readonly Expression[]): Expression {
  const zero = constant(values[0].width, 0);
  if (position.op === 'const') return values[Number(position.value)] ?? zero;
  const reachable = values.slice(0, 2 ** position.width);
  const table = { labels: reachable.map((_, index) => [BigInt(index)]) };
  const arms = reachable.map((_, index) => index);
  return { op: 'select', width: zero.width, args: [position, zero, ...reachable], table, arms };
}

export function real(fn: RealFunction, args: readonly Expression[], width = 64): Expression {
  return fold({ op: 'real', fn, width, args });
}

/** The least significant part first. */
export function concat(parts: readonly Expression[]): Expression {
  if (parts.length === 1) return parts[0];
  const node = {
    op: 'concat',
    width: parts.reduce((sum, part) => sum + part.width, 0),
    args: parts,
  } as const;
  return node.width > MAX_JOINED_BITS ? node : fold(node);
}

export function replicate(part: Expression, count: number): Expression {
  if (part.width === 1) return resize(part, count, true);
  return concat(new Array<Expression>(count).fill(part));
}

/** `width` bits from `offset` up, all inside `a`. */
export function slice(a: Expression, offset: number, width: number): Expression {
  if (width === a.width) return a;
  if (a.op === 'const') return { op: 'const', width, args: [], value: bitField(a.value, offset, width) };
  if (a.op === 'concat') {
    const pieces = piecesWithin(a.args, (part) => part.width, offset, width);
    return concat(pieces.map((piece) => slice(piece.part, piece.offset, piece.width)));
  }
  if (a.op === 'slice') return slice(a.args[0], a.offset + offset, width);
  return { op: 'slice', width, args: [a], offset };
}

/** Like `slice`, but the bits outside `a` are 0. */
export function window(a: Expression, offset: number, width: number): Expression {
  const from = Math.max(offset, 0);
  const to = Math.min(offset + width, a.width);
  if (from >= to) return constant(width, 0);
  const inside = slice(a, from, to - from);
  return resize(from > offset ? concat([constant(from - offset, 0), inside]) : inside, width);
}

/** Truncates, or extends with zeros or with the sign. */
export function resize(a: Expression, width: number, signed = false): Expression {
  if (width <= a.width) return slice(a, 0, width);
  if (signed) return fold({ op: 'sext', width, args: [a] });
  return a.op === 'const' ? { ...a, width } : concat([a, constant(width - a.width, 0)]);
}

export function signOf(a: Expression): Expression {
  return slice(a, a.width - 1, 1);
}

/** Cuts a value into pieces of `width` bits, the least significant first. */
export function split(a: Expression, width: number): Expression[] {
  return Array.from({ length: a.width / width }, (_, index) => slice(a, index * width, width));
}
