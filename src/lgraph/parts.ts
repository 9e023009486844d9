// Finds a range of bits among the parts of a concatenation.

import { lastAtMost } from '../support/search.js';

/** `width` bits of a part, from `offset` up. */
export interface Piece<Part> {
  readonly part: Part;
  readonly offset: number;
  readonly width: number;
}

/** Up to this many parts are gone through one by one. */
const FEW_PARTS = 16;

const partStarts = new WeakMap<readonly unknown[], readonly number[]>();

function startsOf<Part>(parts: readonly Part[], widthOf: (part: Part) => number): readonly number[] {
  let starts = partStarts.get(parts);
  if (!starts) {
    let end = 0;
    partStarts.set(parts, (starts = parts.map((part) => (end += widthOf(part)) - widthOf(part))));
  }
  return starts;
}

/** The pieces that make up `width` bits from `offset` up, the least significant first. */
export function piecesWithin<Part>(
  parts: readonly Part[],
  widthOf: (part: Part) => number,
  offset: number,
  width: number,
): Piece<Part>[] {
  let index = 0;
  let start = 0;
  if (parts.length > FEW_PARTS) {
    const starts = startsOf(parts, widthOf);
    index = lastAtMost(starts.length, (at) => starts[at], offset);
    start = starts[index];
  }
  const pieces: Piece<Part>[] = [];
  for (const end = offset + width; start < end; start += widthOf(parts[index++])) {
    const from = Math.max(offset, start);
    const to = Math.min(end, start + widthOf(parts[index]));
    if (from < to) pieces.push({ part: parts[index], offset: from - start, width: to - from });
  }
  return pieces;
}
