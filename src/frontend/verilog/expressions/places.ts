// The storage that an expression names, with its indexes already computed.

import type { Expression, Target, Variable } from '../../../lnast/tree.js';
import { toSigned } from '../../../support/bits.js';
import { lastAtMost } from '../../../support/search.js';
import type { Location } from '../../../support/source.js';
import { maximum } from '../logic/bounds.js';
import {
  and,
  binary,
  concat,
  constant,
  mux,
  not,
  or,
  plus,
  ref,
  resize,
  TRUE,
  valueOf,
  window,
} from '../../../lnast/build.js';
import { STEPS } from '../scopes/effort.js';
import type { Signal } from '../scopes/unit.js';
import { isUnpackedArray, lengthOf, wordCount, type ArrayType, type Type } from '../types/types.js';
import { checkWhole } from './operand.js';
import { descending, isInside, OFFSET_BITS, positionIn, scale, type Index } from './positions.js';

/** Adjacent bits of one word. */
export interface Part {
  readonly signal: Signal;
  /** The word of an array. */
  readonly index?: Expression;
  /** Signed, of `OFFSET_BITS`. */
  readonly offset: Expression;
  readonly width: number;
  /** One bit. If it is 0 an index is out of range: the part reads 0, and a write to it is dropped. */
  readonly guard: Expression;
}

/** An unpacked array, or one of its rows. */
export interface Words {
  readonly kind: 'words';
  readonly signal: Signal;
  readonly type: ArrayType;
  /** The number of its lowest word, of `OFFSET_BITS`. */
  readonly base: Expression;
  readonly guard: Expression;
}

/** The parts come least significant first. */
export type Place = Words | { readonly kind: 'bits'; readonly parts: readonly Part[] };

const ZERO = constant(OFFSET_BITS, 0);

export function bits(parts: readonly Part[]): Place {
  return { kind: 'bits', parts };
}

export function placeOf(signal: Signal): Place {
  const { type, variable } = signal;
  if (isUnpackedArray(type) && variable.dimensions.length > 0)
    return { kind: 'words', signal, type, base: ZERO, guard: TRUE };
  return bits([{ signal, offset: ZERO, width: variable.width, guard: TRUE }]);
}

/** The word of an array with this number, counted from the array's lowest. */
export function wordAt({ signal, base, guard }: Words, number: Expression): Part {
  return { signal, index: binary('add', base, number), offset: ZERO, width: signal.variable.width, guard };
}

export function elementAt(words: Words, index: Index): Place {
  const { signal, type } = words;
  const bounds = descending(type.bounds);
  const position = positionIn(bounds, index);
  // LNAST itself checks an index against the end of the whole array.
  if (signal.variable.dimensions.length === 1) return bits([{ ...wordAt(words, ZERO), index: position }]);
  const guard = and(words.guard, isInside(position, bounds));
  const base = binary('add', words.base, scale(position, bounds, wordCount(type.element)));
  const row = { ...words, base, guard };
  return isUnpackedArray(type.element) ? { ...row, type: type.element } : bits([wordAt(row, ZERO)]);
}

/** The numbers of an array's words, from the rightmost to the leftmost. */
function wordOrder(type: Type): number[] {
  if (!isUnpackedArray(type)) return [0];
  const inner = wordOrder(type.element);
  const length = lengthOf(type.bounds);
  const order: number[] = [];
  for (let step = 0; step < length; step++) {
    const row = type.bounds.left >= type.bounds.right ? step : length - 1 - step;
    for (const number of inner) order.push(row * inner.length + number);
  }
  return order;
}

export function partsOf(place: Place, loc?: Location): readonly Part[] {
  if (place.kind === 'bits') return place.parts;
  const { effort } = place.signal.unit;
  effort.spend(STEPS.word * wordCount(checkWhole(place.type, loc ?? effort.place)), loc);
  return wordOrder(place.type).map((number) => wordAt(place, constant(OFFSET_BITS, number)));
}

/** Among more parts than this, `narrow` finds its first by a search. */
const FEW_PARTS = 16;
const starts = new WeakMap<readonly Part[], number[]>();

/** A part that starts at or below an offset, if any does, and where it starts. */
function seek(parts: readonly Part[], offset: number): [at: number, start: number] {
  if (parts.length <= FEW_PARTS) return [0, 0];
  const known = starts.get(parts) ?? withOffsets(parts).map(([, start]) => start);
  starts.set(parts, known);
  const at = lastAtMost(parts.length, (index) => known[index], offset);
  return [at, known[at]];
}

/** `width` bits from a constant offset up. Those outside the parts are left out of any access. */
export function narrow(parts: readonly Part[], offset: number, width: number): Part[] {
  const outside = (bitCount: number): Part => ({ ...parts[0], width: bitCount, guard: not(TRUE) });
  const pieces: Part[] = offset < 0 ? [outside(Math.min(-offset, width))] : [];
  let [at, start] = seek(parts, offset);
  for (; at < parts.length && start < offset + width; at++) {
    const part = parts[at];
    const from = Math.max(offset, start);
    const to = Math.min(offset + width, start + part.width);
    if (from < to) pieces.push({ ...part, offset: plus(part.offset, from - start), width: to - from });
    start += part.width;
  }
  return offset + width > start ? [...pieces, outside(Math.min(offset + width - start, width))] : pieces;
}

/** The part's bits of a word. */
export function extract(word: Expression, { offset, width, guard }: Part): Expression {
  if (offset === ZERO && guard === TRUE && width === word.width) return word;
  const known = valueOf(offset);
  let value: Expression;
  if (known !== undefined) value = window(word, Number(toSigned(known, OFFSET_BITS)), width);
  else if (maximum(offset) < 2 ** (OFFSET_BITS - 1)) value = resize(binary('lshr', word, offset), width);
  else value = resize(binary('lshr', concat([constant(width, 0), word]), plus(offset, width)), width);
  return mux(guard, value, constant(width, 0));
}

/** A word as readers see it, through the first `layers` overrides. */
export function readWord(signal: Signal, index?: Expression, layers = signal.overrides.length): Expression {
  let word = ref(signal.variable, index);
  if (layers === 0) return word;
  for (const { mask, value } of signal.overrides.slice(0, layers)) {
    word = or(and(word, not(ref(mask, index))), and(ref(value, index), ref(mask, index)));
  }
  return word;
}

export function readPlace(place: Place, loc?: Location): Expression {
  return concat(partsOf(place, loc).map((part) => extract(readWord(part.signal, part.index), part)));
}

/** The part as the target of an LNAST assignment, in its signal's variable or in one of the same shape. */
export function targetOf(
  { signal, index, offset, width }: Part,
  variable: Variable = signal.variable,
): Target {
  return { variable, index, offset: valueOf(offset) === 0n ? undefined : offset, width };
}

/** Pairs each part with the offset of its bits in the whole value. */
export function withOffsets(parts: readonly Part[]): [Part, number][] {
  let offset = 0;
  return parts.map((part) => [part, (offset += part.width) - part.width]);
}
