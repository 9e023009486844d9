// Selecting, reducing and replacing the bits of an integer, seen as endless two's complement.

import type { Expression } from '../../../lnast/tree.js';
import {
  and,
  binary,
  constant,
  equals,
  nonZero,
  not,
  or,
  parity,
  resize,
  slice,
} from '../../../lnast/build.js';
import type { BitMode } from '../syntax/ast.js';
import { spend } from './effort.js';
import {
  arithmetic,
  bitsOf,
  checkWidth,
  fromBits,
  isSigned,
  literal,
  naturalBits,
  shiftRight,
  sized,
  truth,
  widthOfInteger,
} from './integers.js';
import { joinBits } from './join.js';
import { expectKind, Fault, type Integer, type Value } from './value.js';

interface Piece {
  readonly from: Integer;
  readonly width: number;
}

function pieceOf(selector: Value, whole: Integer): Piece {
  const from = selector.kind === 'range' ? selector.from : expectKind(selector, 'integer');
  if (from.min < 0n) throw new Fault('the number of a bit may not be negative');
  if (selector.kind !== 'range') return { from, width: 1 };
  const to = selector.to ?? literal(widthOfInteger(whole) - 1);
  if (selector.count === undefined && (from.min !== from.max || to.min !== to.max)) {
    throw new Fault("the number of bits must be known at compile time; write 'from..+count'");
  }
  const width = selector.count ?? to.min - from.min + 1n;
  if (width < 1n) throw new Fault('this selects no bits; a range goes from the lowest bit to the highest');
  return { from, width: checkWidth(width) };
}

function piecesOf(selectors: readonly Value[], whole: Integer): Piece[] {
  const flat = selectors.flatMap((selector) => (selector.kind === 'tuple' ? selector.items : [selector]));
  spend(flat.length);
  const all = flat.length > 0 ? flat : [{ kind: 'range', from: literal(0) } as const];
  const pieces = all.map((selector) => pieceOf(selector, whole));
  checkWidth(pieces.reduce((sum, { width }) => sum + width, 0));
  return pieces;
}

function extract(value: Integer, { from, width }: Piece): Expression {
  if (from.min !== from.max || from.min >= value.node.width) return bitsOf(shiftRight(value, from), width);
  const offset = Number(from.min);
  return resize(slice(value.node, offset, Math.min(width, value.node.width - offset)), width, value.min < 0n);
}

/** As a balanced tree of additions. */
function countOnes(bits: Expression): Integer {
  spend(4);
  if (bits.width === 1) return truth(bits);
  const half = bits.width >> 1;
  return arithmetic('+', countOnes(slice(bits, 0, half)), countOnes(slice(bits, half, bits.width - half)));
}

export function selectBits(value: Integer, selectors: readonly Value[], mode: BitMode = 'zext'): Integer {
  const bits = joinBits(piecesOf(selectors, value).map((piece) => extract(value, piece)));
  switch (mode) {
    case 'zext':
    case 'sext':
      return fromBits(bits, sized(bits.width, mode === 'sext'));
    case '|':
      return truth(nonZero(bits));
    case '&':
      return truth(equals(bits, -1));
    case '^':
      return truth(parity(bits));
    case '+':
      return countOnes(bits);
  }
}

function insert(whole: Expression, { from, width }: Piece, part: Expression): Expression {
  if (from.min !== from.max) {
    const placed = (bits: Expression): Expression =>
      binary('shl', resize(bits, whole.width), naturalBits(from));
    return or(and(whole, not(placed(constant(width, -1)))), placed(part));
  }
  const [start, end] = [Number(from.min), Number(from.min) + width];
  const below = start > 0 ? [slice(whole, 0, start)] : [];
  return joinBits([...below, part, ...(end < whole.width ? [slice(whole, end, whole.width - end)] : [])]);
}

/** With `isFixed` the integer keeps its size, and otherwise it grows to hold the bits. */
export function replaceBits(
  value: Integer,
  selectors: readonly Value[],
  bits: Integer,
  isFixed: boolean,
): Integer {
  const pieces = piecesOf(selectors, value);
  const signed = value.size ? isSigned(value.size) : value.min < 0n;
  let width = widthOfInteger(value);
  for (const { from, width: count } of pieces) {
    const end = from.max + BigInt(count);
    if (!isFixed) width = Math.max(width, checkWidth(end) + Number(signed));
    else if (from.min === from.max && end > width)
      throw new Fault(`bit ${end - 1n} is past the ${width} bits of this variable`);
  }
  let whole = bitsOf(value, width);
  let offset = 0;
  for (const piece of pieces) {
    spend(width / 512);
    whole = insert(whole, piece, extract(bits, { from: literal(offset), width: piece.width }));
    offset += piece.width;
  }
  return fromBits(whole, isFixed ? value.size : sized(width, signed));
}
