// The registers, scopes and words of memories that a user has asked for.

import type { CellShape } from '../../../runtime/snapshot.js';
import { lengthOf, lowestIndex } from '../../lgraph/names.js';

type Words = readonly [first: number, end: number];

/** The words that subscripts such as `[2][0]` stand for. With too few, those are a row. */
function wordsAt({ depth, dimensions }: CellShape, subscripts: string): Words[] {
  const indices = Array.from(subscripts.matchAll(/\[(-?\d+)\]/gy), ([, index]) => Number(index));
  const all = dimensions.length > 0 || depth === 1 ? dimensions : [{ left: 0, right: depth - 1 }];
  if (indices.length > all.length || `[${indices.join('][')}]` !== subscripts) return [];
  let [first, count] = [0, depth];
  for (const [at, index] of indices.entries()) {
    const place = index - lowestIndex(all[at]);
    if (place < 0 || place >= lengthOf(all[at])) return [];
    count /= lengthOf(all[at]);
    first += place * count;
  }
  return [[first, first + count]];
}

/** With no names, it is everything. */
export class Selection {
  readonly isAll: boolean;
  private readonly heads: readonly string[];

  constructor(top = '', given: readonly string[] = []) {
    this.heads = given.flatMap((name) =>
      name.startsWith(`${top}.`) ? [name, name.slice(top.length + 1)] : [name],
    );
    this.isAll = given.length === 0 || given.includes(top);
  }

  /** Whether this very name was given. */
  names(name: string): boolean {
    return this.heads.includes(name);
  }

  /** Whether it was given, or is below one that was. */
  covers(name: string): boolean {
    return (
      this.isAll ||
      this.heads.some((head) => name.startsWith(head) && '.[$'.includes(name.charAt(head.length)))
    );
  }

  /** The words of a memory that were given by their indices. */
  wordsNamed(name: string, cell: CellShape): Words[] {
    return this.heads.flatMap((head) =>
      head.startsWith(`${name}[`) ? wordsAt(cell, head.slice(name.length)) : [],
    );
  }

  wordsOf(name: string, cell: CellShape): Words[] {
    return this.covers(name) ? [[0, cell.depth]] : this.wordsNamed(name, cell);
  }
}
