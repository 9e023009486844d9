// The meaning of each pure operation, written once for the interpreter and for constant folding.

import { bitField, bitLength, ones, toSigned, truncate } from '../support/bits.js';
import { errorAt } from '../support/diagnostics.js';
import { LIMITS } from '../support/limits.js';
import { lastAtMost } from '../support/search.js';
import type { CaseTable, Operation } from './ops.js';
import { evaluateReal } from './reals.js';

const armIndexes = new WeakMap<CaseTable, Map<bigint, number>>();

/** The arm of a table that a selector picks. */
export function armOf(table: CaseTable, selector: bigint): number {
  let index = armIndexes.get(table);
  if (!index) {
    index = new Map(table.labels.flatMap((labels, arm) => labels.map((label) => [label, arm] as const)));
    armIndexes.set(table, index);
  }
  return index.get(selector) ?? table.labels.length;
}

/** How many arms a selector of this width can pick: the one for no match counts unless every value has a label. */
export function armCount(table: CaseTable, selectorWidth: number): number {
  armOf(table, 0n);
  return table.labels.length + (armIndexes.get(table)?.size === 2 ** selectorWidth ? 0 : 1);
}

/** The operand that a `select` gives for a value of its selector. */
export function selected<Operand>(
  { args, arms, table }: Operation<Operand> & { readonly op: 'select' },
  selector: bigint,
): Operand {
  const arm = armOf(table, selector);
  const index = lastAtMost(arms.length, (at) => arms[at], arm);
  return args[arms[index] === arm ? index + 2 : 1];
}

function power(base: bigint, exponent: bigint, width: number): bigint {
  // The squares of an even base soon reach 0.
  if (base > 1n && base & 1n && width * bitLength(exponent) > LIMITS.powerBits) {
    const most = Math.floor(LIMITS.powerBits / width);
    throw errorAt(undefined, `the exponent of a power of ${width} bits may have at most ${most} bits`);
  }
  let result = 1n;
  for (; exponent > 0n && base !== 1n; exponent >>= 1n) {
    if (base === 0n) return 0n;
    if (exponent & 1n) result = truncate(result * base, width);
    base = truncate(base * base, width);
  }
  return result;
}

function parity(value: bigint, width: number): bigint {
  while (width > 1) {
    width = Math.ceil(width / 2);
    value = (value >> BigInt(width)) ^ truncate(value, width);
  }
  return value;
}

/** The least significant part first. By halves, as adding one part at a time would copy all the others. */
function concatenate<Operand>(
  parts: readonly Operand[],
  valueOf: (operand: Operand) => bigint,
  widthOf: (operand: Operand) => number,
): bigint {
  if (parts.length <= 16) {
    return parts.reduceRight((high, part) => (high << BigInt(widthOf(part))) | valueOf(part), 0n);
  }
  const [low, high] = [parts.slice(0, parts.length >> 1), parts.slice(parts.length >> 1)];
  const offset = low.reduce((sum, part) => sum + widthOf(part), 0);
  return concatenate(low, valueOf, widthOf) | (concatenate(high, valueOf, widthOf) << BigInt(offset));
}

/** The value of an operation, given the value and the width of each operand. */
export function evaluate<Operand>(
  node: Operation<Operand>,
  valueOf: (operand: Operand) => bigint,
  widthOf: (operand: Operand) => number,
): bigint {
  const { width, args } = node;
  const value = (index: number): bigint => valueOf(args[index]);
  const signed = (index: number): bigint => toSigned(value(index), widthOf(args[index]));
  const amount = (): bigint => {
    const bits = value(1);
    return bits < width ? bits : BigInt(width);
  };
  const divide = (dividend: bigint, divisor: bigint, remainder: boolean): bigint =>
    divisor === 0n ? 0n : truncate(remainder ? dividend % divisor : dividend / divisor, width);

  switch (node.op) {
    case 'const':
      return node.value;
    case 'not':
      return value(0) ^ ones(width);
    case 'and':
      return value(0) & value(1);
    case 'or':
      return value(0) | value(1);
    case 'xor':
      return value(0) ^ value(1);
    case 'parity':
      return parity(value(0), widthOf(args[0]));
    case 'add':
      return truncate(value(0) + value(1), width);
    case 'sub':
      return truncate(value(0) - value(1), width);
    case 'mul':
      return truncate(value(0) * value(1), width);
    case 'udiv':
    case 'urem':
      return divide(value(0), value(1), node.op === 'urem');
    case 'sdiv':
    case 'srem':
      return divide(signed(0), signed(1), node.op === 'srem');
    case 'pow':
      return power(value(0), value(1), width);
    case 'eq':
      return BigInt(value(0) === value(1));
    case 'ult':
      return BigInt(value(0) < value(1));
    case 'slt':
      return BigInt(signed(0) < signed(1));
    case 'shl':
      return truncate(value(0) << amount(), width);
    case 'lshr':
      return value(0) >> amount();
    case 'ashr':
      return truncate(signed(0) >> amount(), width);
    case 'slice':
      return bitField(value(0), node.offset, width);
    case 'concat':
      return concatenate(args, valueOf, widthOf);
    case 'sext':
      return truncate(signed(0), width);
    case 'mux':
      return value(value(0) === 1n ? 1 : 2);
    case 'select':
      return valueOf(selected(node, value(0)));
    case 'real':
      return evaluateReal(node.fn, args.map(valueOf), widthOf(args[0]), width);
  }
}
