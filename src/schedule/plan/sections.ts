// Cuts a long list of triggers or samples into sections, each a function of its own. A thread then pays only for
// those that it can affect or see, and a time step with many threads takes no longer than their number.

import type { NodeId, StorageId } from '../../lgraph/graph.js';
import { addTo } from '../../support/lists.js';
import type { Draft } from './draft.js';

const SECTION_ITEMS = 64;
/** Logic that sections share is compiled for each. They get longer until it no more than doubles the code. */
const MAX_GROWTH = 2;

export interface Section<Item> {
  readonly items: readonly Item[];
  /** What the values of its items depend on. */
  readonly reads: readonly StorageId[];
}

/** The storage that some nodes read. */
export function readsOf({ graph }: Draft, nodes: readonly NodeId[]): StorageId[] {
  return nodes.map((id) => graph.nodes[id]).flatMap((node) => (node.op === 'read' ? [node.storage] : []));
}

/** In order, and at least one. */
export function sectionsOf<Item>(
  draft: Draft,
  items: readonly Item[],
  valueOf: (item: Item) => NodeId,
): Section<Item>[] {
  const whole = draft.cone(items.map(valueOf));
  for (let length = SECTION_ITEMS; length < items.length; length *= 2) {
    const sections: Section<Item>[] = [];
    let room = MAX_GROWTH * (whole.length + items.length);
    for (let first = 0; first < items.length && room >= 0; first += length) {
      const part = items.slice(first, first + length);
      const cone = draft.cone(part.map(valueOf));
      room -= cone.length;
      sections.push({ items: part, reads: readsOf(draft, cone) });
    }
    if (room >= 0) return sections;
  }
  return [{ items, reads: readsOf(draft, whole) }];
}

/** Gives a function from some storage to the numbers of the lists that have any of it, ascending. */
export function indexOf(
  lists: readonly (readonly StorageId[])[],
): (storage: readonly StorageId[]) => number[] {
  const numbers = new Map<StorageId, number[]>();
  lists.forEach((list, number) => {
    for (const storage of list) addTo(numbers, storage, number);
  });
  return (storage) =>
    [...new Set([...new Set(storage)].flatMap((id) => numbers.get(id) ?? []))].sort((a, b) => a - b);
}
