// Replaces one item of a tuple without copying the others, so that a loop fills a table in linear time.
//
// The versions of a tuple share one list, which the newest owns and changes in place. An older one keeps what it takes
// to undo that. No version gives the list away: `items` is a copy, made when it is first asked for.

import { spend } from './effort.js';
import { bulkOfPart, checkBulk, tuple, type Tuple, type Value } from './value.js';

/** A shorter tuple is copied. */
const MIN_SHARED = 32;

interface Version {
  readonly list: Value[];
  readonly length: number;
  /** Absent in the newest. `item` is what this one has at `at`. */
  edit?: { readonly at: number; readonly item: Value; readonly next: Version };
}

const versions = new WeakMap<Tuple, Version>();

function copyOf(version: Version): Value[] {
  const edits = [];
  for (let { edit } = version; edit; edit = edit.next.edit) edits.push(edit);
  spend((version.list.length + edits.length) / 8);
  const items = version.list.slice();
  for (const { at, item } of edits.reverse()) items[at] = item;
  items.length = version.length;
  return items;
}

export function lengthOf(whole: Tuple): number {
  return versions.get(whole)?.length ?? whole.items.length;
}

export function itemOf(whole: Tuple, at: number): Value {
  const version = versions.get(whole);
  return (version && !version.edit ? version.list : whole.items)[at];
}

/** `at` may be the length, to add an item. */
export function withItem(whole: Tuple, at: number, item: Value, names = whole.names): Tuple {
  const { types } = whole;
  if (lengthOf(whole) < MIN_SHARED) return tuple(whole.items.toSpliced(at, 1, item), names, types);
  let old = versions.get(whole);
  if (!old || old.edit) {
    spend(lengthOf(whole) / 8);
    old = { list: [...whole.items], length: lengthOf(whole) };
  }
  const { list } = old;
  const { leaves, depth } = bulkOfPart(item);
  const lost = at < list.length ? bulkOfPart(list[at]).leaves : 0;
  const bulk = checkBulk(whole.leaves - lost + leaves, Math.max(whole.depth - 1, depth));

  const next = { list, length: Math.max(list.length, at + 1) };
  old.edit = { at, item: list[at], next };
  list[at] = item;
  let items: readonly Value[] | undefined;
  const result: Tuple = {
    kind: 'tuple',
    get items() {
      return (items ??= copyOf(next));
    },
    names,
    types,
    ...bulk,
  };
  versions.set(result, next);
  return result;
}
