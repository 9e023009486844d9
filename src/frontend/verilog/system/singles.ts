// Between a real and the 32 bits of its IEEE 754 single-precision form.

import {
  concat,
  constant,
  equals,
  mux,
  plus,
  real,
  realConstant,
  resize,
  slice,
} from '../../../lnast/build.js';
import type { Expression } from '../../../lnast/tree.js';

/** The exponent of a double, less that of the same value as a single. */
const BIAS = 1023 - 127;
/** The low bits of a double's fraction, which a single lacks. */
const DROPPED = 52 - 23;
/** A subnormal single is a multiple of this. */
const LEAST = 2 ** -149;

export function singleToBits(value: Expression): Expression {
  const rounded = real('single', [value]);
  const exponent = slice(rounded, 52, 11);
  const narrow = mux(equals(exponent, 0x7ff), constant(8, 0xff), slice(plus(exponent, -BIAS), 0, 8));
  const normal = concat([slice(rounded, DROPPED, 23), narrow]);
  const subnormal = real(
    'round',
    [real('div', [resize(slice(rounded, 0, 63), 64), realConstant(LEAST)])],
    31,
  );
  const isSubnormal = slice(plus(resize(exponent, 12), -BIAS - 1), 11, 1);
  return concat([mux(isSubnormal, subnormal, normal), slice(rounded, 63, 1)]);
}

export function bitsToSingle(bits: Expression): Expression {
  const [fraction, exponent] = [slice(bits, 0, 23), slice(bits, 23, 8)];
  const wide = mux(equals(exponent, 0xff), constant(11, 0x7ff), plus(resize(exponent, 11), BIAS));
  const normal = concat([constant(DROPPED, 0), fraction, wide]);
  const subnormal = real('mul', [real('fromUnsigned', [fraction]), realConstant(LEAST)]);
  return concat([mux(equals(exponent, 0), slice(subnormal, 0, 63), normal), slice(bits, 31, 1)]);
}
