// Which cell of an older design each cell of a newer one comes from, and which word of it.

import { wordBytes } from '../../../runtime/pages.js';
import type { CellShape, SavedCell, SavedDesign } from '../../../runtime/snapshot.js';
import { lengthOf, lowestIndex } from '../../lgraph/names.js';
import { familyOf } from '../shape.js';
import { matchLocals, matchProcesses } from './threads.js';
import { renamed, type Chain } from '../transform.js';

export interface Correspondence {
  readonly chain: Chain;
  /** For each old process, the number of the new one. */
  readonly processes: readonly (number | undefined)[];
  /** By a new cell's name, the old one's. */
  readonly sources: ReadonlyMap<string, string>;
  /** Whether each cell is its own source, in the same place. `sources` is then made only if it is asked for. */
  readonly isInPlace: boolean;
}

export function correspond(old: SavedDesign, now: SavedDesign, chain: Chain): Correspondence {
  const processes = matchProcesses(old.processes, now.processes, chain);
  const locals = matchLocals(old.processes, now.processes, processes);
  const isInPlace =
    old.arrangement !== undefined &&
    old.arrangement === now.arrangement &&
    chain.every((steps) => steps.length === 0) &&
    [...locals].every(([from, to]) => from === to);
  let sources: Map<string, string> | undefined;
  return {
    chain,
    processes,
    isInPlace,
    get sources() {
      return (sources ??= sourcesOf(old, now, chain, locals));
    },
  };
}

function sourcesOf(
  old: SavedDesign,
  now: SavedDesign,
  chain: Chain,
  locals: ReadonlyMap<string, string>,
): Map<string, string> {
  const sources = new Map<string, string>();
  for (const [name, cell] of old.cells) {
    const to = locals.get(name) ?? renamed(chain, name);
    const target = to === undefined ? undefined : now.cells.get(to);
    if (to === undefined || !target || familyOf(cell) !== familyOf(target)) continue;
    // What was given a name comes before what happened to have it.
    if (to !== name || !sources.has(to)) sources.set(to, name);
  }
  return sources;
}

export function isSameShape(a: CellShape, b: CellShape): boolean {
  return a.width === b.width && a.depth === b.depth && (a.depth === 1 || wordsInPlace(a, b));
}

/** Whether the words that both have are the same bytes, as when a memory only grows or shrinks at its end. */
export function startsAlike(a: CellShape, b: CellShape): boolean {
  return isSameShape(a, b) || (a.width === b.width && wordBytes(a) === wordBytes(b) && wordsInPlace(a, b));
}

function wordsInPlace({ dimensions: a }: CellShape, { dimensions: b }: CellShape): boolean {
  if (a.length !== b.length) return true;
  return a.every(
    (bounds, at) =>
      lowestIndex(bounds) === lowestIndex(b[at]) && (at === 0 || lengthOf(bounds) === lengthOf(b[at])),
  );
}

/** A word keeps its indices. Gives its new number, or -1 if the new memory lacks it. */
export function wordMap(old: CellShape, now: CellShape): (word: number) => number {
  if (wordsInPlace(old, now)) return (word) => (word < now.depth ? word : -1);
  return (word) => {
    let [result, stride] = [0, 1];
    for (let at = old.dimensions.length - 1; at >= 0; at--) {
      const [from, to] = [old.dimensions[at], now.dimensions[at]];
      const index = lowestIndex(from) + (word % lengthOf(from)) - lowestIndex(to);
      if (index < 0 || index >= lengthOf(to)) return -1;
      [result, stride, word] = [
        result + index * stride,
        stride * lengthOf(to),
        Math.floor(word / lengthOf(from)),
      ];
    }
    return result < now.depth ? result : -1;
  };
}

/** The number that bits stand for, which a resize keeps if it can. */
export function numberOf(bits: bigint, { type, width }: Pick<SavedCell, 'type' | 'width'>): bigint {
  return type === 'signed' ? BigInt.asIntN(width, bits) : bits;
}
