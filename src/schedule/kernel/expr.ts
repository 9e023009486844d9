// Builds kernel expressions, and drops the shifts and masks that change nothing.

import type { Call, Comparison, Expr, IntegerOp, Place, Statement } from './ir.js';

export function constant(value: number): Expr {
  return { kind: 'const', value: value | 0 };
}

export function local(id: number, bits?: number): Expr {
  return { kind: 'local', id, bits };
}

export function load(place: Place, bits?: number): Expr {
  return { kind: 'load', place, bits };
}

/** The place of a value of this width. */
export function limbAt(space: Place['space'], offset: number, width = 32): Place {
  return { space, bytes: 4, offset, wide: width > 32 };
}

export function store(place: Place, value: Expr): Statement {
  return { kind: 'store', place, value };
}

export function assign(id: number, value: Expr): Statement {
  return { kind: 'assign', local: id, value };
}

/** A call within the caller's own instance. */
export function callOf(name: string, hasBase: boolean): Call {
  return { kind: 'call', name, base: hasBase ? { space: 'instance', offset: 0 } : undefined };
}

export function when(test: Expr, ...yes: Statement[]): Statement {
  return { kind: 'if', test, yes, no: [] };
}

export function compare(op: Comparison, a: Expr, b: Expr): Expr {
  return { kind: 'compare', op, a, b };
}

export function binary(op: IntegerOp, a: Expr, b: Expr): Expr {
  if (b.kind === 'const' && b.value === 0 && ['or', 'xor', 'add', 'shl', 'lshr', 'ashr'].includes(op))
    return a;
  return { kind: 'binary', op, a, b };
}

export function lowMask(width: number): number {
  return width >= 32 ? -1 : -1 >>> (32 - width);
}

/** `expr` as `a op constant`, if it is that. */
function withConstant(expr: Expr, op: IntegerOp): { a: Expr; value: number } | undefined {
  const matches = expr.kind === 'binary' && expr.op === op && expr.b.kind === 'const';
  return matches ? { a: expr.a, value: (expr.b as Expr & { kind: 'const' }).value } : undefined;
}

/** The bits that can be 1. */
export function possibleBits(expr: Expr): number {
  switch (expr.kind) {
    case 'const':
      return expr.value;
    case 'local':
    case 'load':
      return expr.bits ?? -1;
    case 'binary':
      return possibleResultBits(expr);
    case 'choose':
      return possibleBits(expr.yes) | possibleBits(expr.no);
    case 'long':
    case 'convert':
      return -1;
    default:
      return 1;
  }
}

function possibleResultBits({ op, a, b }: Expr & { kind: 'binary' }): number {
  const [left, right] = [possibleBits(a), possibleBits(b)];
  const upTo = (largest: number): number => (largest >= 2 ** 31 ? -1 : lowMask(32 - Math.clz32(largest | 1)));
  switch (op) {
    case 'and':
      return left & right;
    case 'or':
    case 'xor':
      return left | right;
    case 'add':
      return upTo((left >>> 0) + (right >>> 0));
    case 'mul':
      return upTo((left >>> 0) * (right >>> 0));
    case 'shl':
      return b.kind === 'const' ? left << right : upTo((left >>> 0) * 2 ** Math.min(right >>> 0, 31));
    case 'lshr':
      return b.kind === 'const' ? (left >>> right) | 0 : upTo(left >>> 0);
    default:
      return -1;
  }
}

export function masked(expr: Expr, mask: number): Expr {
  const inner = withConstant(expr, 'and');
  const [bits, all] = inner ? [inner.a, mask & inner.value] : [expr, mask];
  return (possibleBits(bits) & ~all) === 0 ? bits : binary('and', bits, constant(all));
}

/** A field that was just shifted down and masked goes to its new place with one shift, not two. */
export function shiftedLeft(expr: Expr, by: number): Expr {
  if (by === 0) return expr;
  if (expr.kind === 'const') return constant(expr.value << by);
  const field = withConstant(expr, 'and');
  const down = withConstant(field?.a ?? expr, 'lshr') ?? { a: field?.a ?? expr, value: 0 };
  const mask = ((field?.value ?? -1) & (-1 >>> down.value)) << by;
  const net = by - down.value;
  return masked(binary(net < 0 ? 'lshr' : 'shl', down.a, constant(Math.abs(net))), mask);
}

/** Whether both are one local, or loads from one fixed place. */
export function isSameAtom(a: Expr, b: Expr): boolean {
  if (a.kind === 'local') return b.kind === 'local' && a.id === b.id;
  return a.kind === 'load' && b.kind === 'load' && !a.place.index && a.place === b.place;
}

/** The `or` of two values. Two fields of one value take one mask. */
export function merged(a: Expr, b: Expr): Expr {
  const [left, right] = [withConstant(a, 'and'), withConstant(b, 'and')];
  const isSame = left && right && isSameAtom(left.a, right.a);
  return isSame ? masked(left.a, left.value | right.value) : binary('or', a, b);
}

/** Compares a field where it lies, without shifting it down. */
export function equalsConstant(expr: Expr, value: number): Expr {
  const bits = withConstant(expr, 'and');
  const down = bits && withConstant(bits.a, 'lshr');
  const fits = down && (value << down.value) >>> down.value === value;
  return fits
    ? compare('eq', asTest(expr), constant(value << down.value))
    : compare('eq', expr, constant(value));
}

export function field(expr: Expr, offset: number, width: number): Expr {
  return masked(binary('lshr', expr, constant(offset)), lowMask(width));
}

/** A value of `width` bits, with its sign copied up to 32. */
export function signExtended(expr: Expr, width: number): Expr {
  if (width === 1) return binary('sub', constant(0), expr);
  const low = withConstant(expr, 'and');
  const bits = low?.value === lowMask(width) ? low.a : expr;
  const down = withConstant(bits, 'lshr');
  const spare = 32 - width;
  // Whatever lies below the field is shifted out again.
  const raised =
    down && down.value <= spare
      ? binary('shl', down.a, constant(spare - down.value))
      : shiftedLeft(bits, spare);
  return binary('ashr', raised, constant(spare));
}

/** A cheaper expression that is 0 exactly when this one is. */
export function asTest(expr: Expr): Expr {
  const bits = withConstant(expr, 'and');
  const down = withConstant(bits?.a ?? expr, 'lshr');
  return bits && down ? masked(down.a, bits.value << down.value) : expr;
}

const OPPOSITE: Readonly<Record<Comparison, Comparison>> = {
  eq: 'ne',
  ne: 'eq',
  slt: 'sge',
  sge: 'slt',
  ult: 'uge',
  uge: 'ult',
};

/** Gives 0 or 1. */
export function negated(test: Expr): Expr {
  if (test.kind === 'compare') return compare(OPPOSITE[test.op], test.a, test.b);
  if (test.kind !== 'logical') return compare('eq', test, constant(0));
  return { kind: 'logical', op: test.op === 'and' ? 'or' : 'and', a: negated(test.a), b: negated(test.b) };
}
