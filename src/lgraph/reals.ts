// Functions on reals. A real travels as the 64 bits of its IEEE 754 form.

import { toSigned, truncate } from '../support/bits.js';

const view = new DataView(new ArrayBuffer(8));

export function bitsToReal(bits: bigint): number {
  view.setBigUint64(0, bits);
  return view.getFloat64(0);
}

export function realToBits(real: number): bigint {
  view.setFloat64(0, real);
  return view.getBigUint64(0);
}

/** From one or two reals to a real. */
const ARITHMETIC = {
  add: (a: number, b: number): number => a + b,
  sub: (a: number, b: number): number => a - b,
  mul: (a: number, b: number): number => a * b,
  div: (a: number, b: number): number => a / b,
  mod: (a: number, b: number): number => a % b,
  neg: (a: number): number => -a,
  single: Math.fround,
  // As in C. JavaScript has no value for 1 to an infinite power.
  pow: (a: number, b: number): number => (a === 1 || (a === -1 && Math.abs(b) === Infinity) ? 1 : a ** b),
  ln: Math.log,
  log10: Math.log10,
  exp: Math.exp,
  sqrt: Math.sqrt,
  floor: Math.floor,
  ceil: Math.ceil,
  trunc: Math.trunc,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  atan2: Math.atan2,
  hypot: (a: number, b: number): number => Math.hypot(a, b),
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  asinh: Math.asinh,
  acosh: Math.acosh,
  atanh: Math.atanh,
} as const;

/**
 * Beside the arithmetic: `eq`, `lt` and `le` compare two reals and give one bit; `fromSigned` and
 * `fromUnsigned` convert an integer of any width; `round` gives the nearest integer of any width, ties
 * away from zero.
 */
export type RealFunction =
  keyof typeof ARITHMETIC | 'eq' | 'lt' | 'le' | 'fromSigned' | 'fromUnsigned' | 'round';

export function evaluateReal(
  fn: RealFunction,
  args: readonly bigint[],
  argWidth: number,
  width: number,
): bigint {
  if (fn === 'fromSigned') return realToBits(Number(toSigned(args[0], argWidth)));
  if (fn === 'fromUnsigned') return realToBits(Number(args[0]));
  const [a, b] = args.map(bitsToReal);
  switch (fn) {
    case 'eq':
      return BigInt(a === b);
    case 'lt':
      return BigInt(a < b);
    case 'le':
      return BigInt(a <= b);
    case 'round':
      return Number.isFinite(a) ? truncate(BigInt(Math.sign(a) * Math.round(Math.abs(a))), width) : 0n;
    default:
      return realToBits(ARITHMETIC[fn](a, b));
  }
}
