// Arithmetic of unlimited precision. Each operation works out its result's interval, and is built just that wide.

import type { BinaryOp } from '../../../lgraph/ops.js';
import type { Expression } from '../../../lnast/tree.js';
import { bitLength, ones, toSigned } from '../../../support/bits.js';
import { LIMITS } from '../../../support/limits.js';
import { binary, constant, not, resize } from '../../../lnast/build.js';
import type { Arithmetic } from '../syntax/ast.js';
import { spend } from './effort.js';
import { Fault, type EnumType, type Integer, type Interval, type SizedType } from './value.js';

/** Every operation asks for the width of an interval or the interval of a type, and pays for its bits there. */
const BITS_PER_STEP = 256;

export const least = (...values: bigint[]): bigint => values.reduce((a, b) => (a < b ? a : b));
export const greatest = (...values: bigint[]): bigint => values.reduce((a, b) => (a > b ? a : b));

export function checkWidth(width: number | bigint): number {
  if (width > LIMITS.width) throw new Fault(`this value would be wider than ${LIMITS.width} bits`);
  return Number(width);
}

export function widthOfInterval({ min, max }: Interval): number {
  const width = min >= 0n ? Math.max(1, bitLength(max)) : bitLength(greatest(~min, max)) + 1;
  spend(width / BITS_PER_STEP);
  return width;
}

export function hull(a: Interval, b: Interval): Interval {
  return { min: least(a.min, b.min), max: greatest(a.max, b.max) };
}

export function sized(width: number, signed = false): SizedType {
  return { kind: 'type', form: 'integer', signed, width };
}

export const BOOLEAN = sized(1);

export function isSigned(type: SizedType | EnumType): boolean {
  return type.form === 'integer' && type.signed;
}

export function intervalOf(type: SizedType | EnumType): Interval {
  spend(1 / 4 + type.width / BITS_PER_STEP);
  const max = ones(isSigned(type) ? type.width - 1 : type.width);
  return { min: isSigned(type) ? ~max : 0n, max };
}

export function literal(value: bigint | number, size?: Integer['size']): Integer {
  const [min, max] = [BigInt(value), BigInt(value)];
  return { kind: 'integer', min, max, node: constant(checkWidth(widthOfInterval({ min, max })), min), size };
}

/** The integer that a node holds, given that it lies in the interval. */
export function within(node: Expression, { min, max }: Interval, size?: Integer['size']): Integer {
  if (min === max) return literal(min, size);
  if (node.op === 'const') return literal(min < 0n ? toSigned(node.value, node.width) : node.value, size);
  spend(1);
  return { kind: 'integer', min, max, node, size };
}

/** Any value of the type, whose width the node has. */
export function fromBits(node: Expression, type: SizedType | EnumType = sized(node.width)): Integer {
  return within(node, intervalOf(type), type);
}

export function truth(node: Expression): Integer {
  return fromBits(node, BOOLEAN);
}

/** The low bits of the two's complement. */
export function bitsOf(value: Integer, width: number): Expression {
  return resize(value.node, width, value.min < 0n);
}

export function naturalBits(value: Integer): Expression {
  return bitsOf(value, widthOfInterval(value));
}

/** The width of its type, or else of its interval. */
export function widthOfInteger(value: Integer): number {
  return value.size?.width ?? widthOfInterval(value);
}

/** The size that all of the values have, if they agree. */
export function commonSize(values: readonly Integer[]): Integer['size'] {
  const { size } = values[0];
  const agrees = ({ size: other }: Integer): boolean =>
    other === size ||
    (other?.form === 'integer' && size?.form === 'integer'
      ? other.width === size.width && other.signed === size.signed
      : other?.form === 'enum' && size?.form === 'enum' && isSameEnum(other, size));
  return values.every(agrees) ? size : undefined;
}

export function isSameEnum(a: EnumType, b: EnumType): boolean {
  if (a === b) return true;
  spend(a.members.size / 4);
  return (
    a.members.size === b.members.size && [...a.members].every(([name, code]) => b.members.get(name) === code)
  );
}

function span(...corners: bigint[]): Interval {
  return { min: least(...corners), max: greatest(...corners) };
}

/** An operation whose low bits depend only on the low bits of its operands. */
function modular(op: BinaryOp, a: Integer, b: Integer, interval: Interval, size?: SizedType): Integer {
  const width = checkWidth(widthOfInterval(interval));
  return within(binary(op, bitsOf(a, width), bitsOf(b, width)), interval, size);
}

function bitwise(op: 'and' | 'or' | 'xor', a: Integer, b: Integer): Integer {
  const both = hull(a, b);
  const bounds = op === 'and' ? [a, b].filter(({ min }) => min >= 0n).map(({ max }) => max) : [];
  const interval =
    bounds.length > 0
      ? { min: 0n, max: least(...bounds) }
      : intervalOf(sized(widthOfInterval(both), both.min < 0n));
  const size = commonSize([a, b]);
  return modular(op, a, b, interval, size?.form === 'integer' ? size : undefined);
}

function magnitude({ min, max }: Interval): bigint {
  return greatest(-min, max);
}

function quotientInterval(a: Interval, b: Interval): Interval {
  if (b.min <= 0n) return b.min === 0n ? span(0n, a.min, a.max) : span(-magnitude(a), magnitude(a));
  return span(a.min / b.min, a.min / b.max, a.max / b.min, a.max / b.max);
}

function remainderInterval(a: Interval, b: Interval): Interval {
  const most = magnitude(b) - 1n;
  return span(0n, greatest(least(a.min, 0n), -most), least(greatest(a.max, 0n), most));
}

function divide(op: 'div' | 'rem', a: Integer, b: Integer): Integer {
  if (magnitude(b) === 0n) throw new Fault('this divides by zero');
  if (a.min >= 0n && b.min === b.max && b.min > 0n && (b.min & (b.min - 1n)) === 0n) {
    return op === 'div'
      ? shiftRight(a, literal(bitLength(b.min) - 1))
      : bitwise('and', a, literal(b.min - 1n));
  }
  const interval = op === 'div' ? quotientInterval(a, b) : remainderInterval(a, b);
  const all = hull(hull(a, b), interval);
  const width = widthOfInterval(all);
  const node = binary(`${all.min < 0n ? 's' : 'u'}${op}`, bitsOf(a, width), bitsOf(b, width));
  return within(resize(node, widthOfInterval(interval)), interval);
}

function checkAmount(amount: Integer): void {
  if (amount.min < 0n) throw new Fault('the amount of this shift may be negative');
}

function shiftLeft(a: Integer, amount: Integer): Integer {
  checkAmount(amount);
  if (amount.max > LIMITS.width) {
    throw new Fault(`the amount of this shift may be as large as ${amount.max}; select its low bits`);
  }
  const interval = span(a.min << amount.min, a.min << amount.max, a.max << amount.min, a.max << amount.max);
  return within(
    binary('shl', bitsOf(a, checkWidth(widthOfInterval(interval))), naturalBits(amount)),
    interval,
  );
}

export function shiftRight(a: Integer, amount: Integer): Integer {
  checkAmount(amount);
  const [near, far] = [amount.min, amount.max].map((by) => least(by, BigInt(a.node.width)));
  const interval = span(a.min >> near, a.min >> far, a.max >> near, a.max >> far);
  const node = binary(a.min < 0n ? 'ashr' : 'lshr', a.node, naturalBits(amount));
  return within(resize(node, widthOfInterval(interval)), interval);
}

export function arithmetic(op: Arithmetic, a: Integer, b: Integer): Integer {
  const [m, n] = [a.node.width, b.node.width];
  if (op === '*' || op === '/' || op === '%') spend(Math.min((m * n) / 2 ** 17, (m + n) / 8));
  switch (op) {
    case '+':
      return modular('add', a, b, { min: a.min + b.min, max: a.max + b.max });
    case '-':
      return modular('sub', a, b, { min: a.min - b.max, max: a.max - b.min });
    case '*':
      return modular('mul', a, b, span(a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max));
    case '/':
      return divide('div', a, b);
    case '%':
      return divide('rem', a, b);
    case '&':
      return bitwise('and', a, b);
    case '|':
      return bitwise('or', a, b);
    case '^':
      return bitwise('xor', a, b);
    case '<<':
      return shiftLeft(a, b);
    case '>>':
      return shiftRight(a, b);
  }
}

export function complement(a: Integer): Integer {
  const interval = { min: ~a.max, max: ~a.min };
  return within(not(bitsOf(a, widthOfInterval(interval))), interval);
}

/** Keeps the bits that the type has. */
export function wrap(value: Integer, type: SizedType | EnumType): Integer {
  const { min, max } = intervalOf(type);
  if (value.min >= min && value.max <= max) return { ...value, size: type };
  return fromBits(bitsOf(value, type.width), type);
}

/** As an address: a negative value becomes one that is at least `length`. */
export function addressOf(index: Integer, length: number): Expression {
  if (index.min >= 0n) return naturalBits(index);
  return bitsOf(index, Math.max(widthOfInterval(index), bitLength(BigInt(length)) + 1) + 1);
}
