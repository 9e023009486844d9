// From an index as the source writes it to a position that counts from 0, with a check only where one is needed.

import type { Expression } from '../../../lnast/tree.js';
import { bitLength } from '../../../support/bits.js';
import { maximum } from '../logic/bounds.js';
import { binary, constant, FALSE, plus, resize, TRUE } from '../../../lnast/build.js';
import { lengthOf, type Bounds } from '../types/types.js';

/** The width of computed offsets and element numbers. */
export const OFFSET_BITS = 32;

export interface Index {
  readonly value: Expression;
  readonly signed: boolean;
}

/** An index in enough bits for every number in the bounds. Subtracting a bound then wraps no index into them. */
function widen({ value, signed }: Index, { left, right }: Bounds): Expression {
  const [low, high] = [Math.min(left, right), Math.max(left, right)];
  const limit = 2 ** (signed ? value.width - 1 : value.width);
  if (high < limit && low >= (signed ? -limit : 0)) return value;
  // As in other tools, an unsigned index of 32 bits that has wrapped around counts as negative.
  if (value.width >= 32) return value;
  const needed = bitLength(BigInt(Math.max(Math.abs(low), Math.abs(high))));
  return resize(value, Math.max(value.width, needed) + 1, signed);
}

/** How far an index is from the right bound, as an unsigned number. Outside the bounds it is their length or more. */
export function positionIn(bounds: Bounds, index: Index): Expression {
  const value = widen(index, bounds);
  if (bounds.left >= bounds.right) return plus(value, -bounds.right);
  return binary('sub', constant(value.width, bounds.right), value);
}

/** The same bounds, so that positions count from the lowest index. */
export function descending({ left, right }: Bounds): Bounds {
  return { left: Math.max(left, right), right: Math.min(left, right) };
}

/** One bit: whether a position is inside the bounds. */
export function isInside(position: Expression, bounds: Bounds): Expression {
  const length = lengthOf(bounds);
  if (maximum(position) < length) return TRUE;
  return position.op === 'const' ? FALSE : binary('ult', position, constant(position.width, length));
}

/** `position * stride`, for a position that is inside the bounds. */
export function scale(position: Expression, bounds: Bounds, stride: number): Expression {
  const needed = Math.max(bitLength(BigInt(lengthOf(bounds) - 1)), 1);
  const wide = resize(resize(position, Math.min(position.width, needed)), OFFSET_BITS);
  const shift = Math.log2(stride);
  return Number.isInteger(shift)
    ? binary('shl', wide, constant(5, shift))
    : binary('mul', wide, constant(OFFSET_BITS, stride));
}
