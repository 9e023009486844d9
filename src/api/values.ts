// Checks the numbers that a testbench gives and takes.

import type { Field } from '../../runtime/field.js';
import type { Timescale } from '../lgraph/graph.js';
import { ones, truncate } from '../support/bits.js';
import { errorAt } from '../support/diagnostics.js';
import type { Value } from './types.js';

/** The bits of a value for a signal. */
export function bitsOf(value: Value, width: number, name: string): bigint {
  if (typeof value === 'number' && Number.isInteger(value) && !Number.isSafeInteger(value)) {
    throw errorAt(undefined, `${value} is past 2 ** 53, so it may not be exact; give '${name}' a bigint`);
  }
  if (typeof value !== 'bigint' && typeof value !== 'boolean' && !Number.isInteger(value)) {
    const shown = typeof value === 'string' ? `the string '${value as string}'` : String(value);
    throw errorAt(undefined, `'${name}' takes a whole number, a bigint or a boolean, not ${shown}`);
  }
  const bits = BigInt(value);
  if (bits <= ones(width) && bits >= -(1n << BigInt(width - 1))) return truncate(bits, width);
  const wrapped = truncate(bits, width);
  const size = `${width} bit${width === 1 ? '' : 's'}`;
  throw errorAt(
    undefined,
    `${value} does not fit in '${name}', which has ${size}; its low bits are ${wrapped}`,
  );
}

/** A power costs more than all else in a poke. */
const LIMITS_BY_WIDTH = Array.from({ length: 54 }, (_, width) => 2 ** width);

export function writeValue(field: Field, word: number, value: Value, name: string): void {
  const plain =
    typeof value === 'number' &&
    Number.isSafeInteger(value) &&
    value >= 0 &&
    value < LIMITS_BY_WIDTH[Math.min(field.width, 53)];
  if (plain) field.writeNumber(value, word);
  else field.write(bitsOf(value, field.width, name), word);
}

export function readNumber(field: Field, word: number, name: string): number {
  const value = field.readNumber(word);
  if (value <= Number.MAX_SAFE_INTEGER) return value;
  throw errorAt(undefined, `the value of '${name}' is past 2 ** 53; read it with getBig()`);
}

export function checkCount(option: string, count: number): void {
  if (count === Infinity || (Number.isSafeInteger(count) && count >= 0)) return;
  throw errorAt(undefined, `${option} must be a whole number, 0 or more, not ${count}`);
}

const UNITS: ReadonlyMap<string, number> = new Map(
  Object.entries({ s: 0, ms: -3, us: -6, ns: -9, ps: -12, fs: -15 }),
);

/** The last tick at or before a time. */
export function ticksOf(time: string | number, { unit, precision }: Timescale): number {
  const match = /^(\d+(?:\.\d+)?)(?:e([+-]?\d+))?\s*([munpf]?s)?$/.exec(String(time).trim());
  if (!match)
    throw errorAt(undefined, `'${time}' is not a time; write one such as 20ns, or a number of time units`);
  // Scaled as text, since 0.3 * 1e3 is not 300.
  return Math.floor(
    Number(`${match[1]}e${Number(match[2] ?? 0) + (UNITS.get(match[3]) ?? unit) - precision}`),
  );
}
