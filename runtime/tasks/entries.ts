// An immutable list as a weight-balanced tree. A changed copy costs a logarithm of the length, and shares the rest.

/** An integer, a real or text. */
export type Key = bigint | number | string;

export interface Entry {
  readonly value: bigint;
  /** Its index in an associative array, or what it is about to be sorted by. */
  readonly key?: Key;
}

export interface Branch {
  readonly left: Entries;
  readonly entry: Entry;
  readonly right: Entries;
  readonly size: number;
}

export type Entries = Branch | undefined;

export function sizeOf(entries: Entries): number {
  return entries?.size ?? 0;
}

function branch(left: Entries, entry: Entry, right: Entries): Branch {
  return { left, entry, right, size: sizeOf(left) + 1 + sizeOf(right) };
}

function outweighs(a: Entries, b: Entries, factor: number): boolean {
  return sizeOf(a) + 1 > factor * (sizeOf(b) + 1);
}

/** Joins two lists of any lengths around an entry, descending into the heavier one. */
function link(left: Entries, entry: Entry, right: Entries): Branch {
  if (left && outweighs(left, right, 3))
    return rotated(left.left, left.entry, link(left.right, entry, right));
  if (right && outweighs(right, left, 3))
    return rotated(link(left, entry, right.left), right.entry, right.right);
  return branch(left, entry, right);
}

function rotated(left: Entries, entry: Entry, right: Entries): Branch {
  if (left && outweighs(left, right, 3)) {
    const inner = left.right;
    if (!inner || sizeOf(inner) + 1 < 2 * (sizeOf(left.left) + 1))
      return branch(left.left, left.entry, branch(inner, entry, right));
    return branch(branch(left.left, left.entry, inner.left), inner.entry, branch(inner.right, entry, right));
  }
  if (right && outweighs(right, left, 3)) {
    const inner = right.left;
    if (!inner || sizeOf(inner) + 1 < 2 * (sizeOf(right.right) + 1))
      return branch(branch(left, entry, inner), right.entry, right.right);
    return branch(
      branch(left, entry, inner.left),
      inner.entry,
      branch(inner.right, right.entry, right.right),
    );
  }
  return branch(left, entry, right);
}

export function entryAt(entries: Entries, position: number): Entry | undefined {
  while (entries) {
    const before = sizeOf(entries.left);
    if (position === before) return entries.entry;
    if (position < before) entries = entries.left;
    else [entries, position] = [entries.right, position - before - 1];
  }
  return undefined;
}

/** The first `count` entries. */
export function take(entries: Entries, count: number): Entries {
  if (!entries || count >= entries.size) return entries;
  const { left, entry, right } = entries;
  return count <= sizeOf(left) ? take(left, count) : link(left, entry, take(right, count - sizeOf(left) - 1));
}

/** All but the first `count` entries. */
export function drop(entries: Entries, count: number): Entries {
  if (!entries || count <= 0) return entries;
  const { left, entry, right } = entries;
  return count > sizeOf(left) ? drop(right, count - sizeOf(left) - 1) : link(drop(left, count), entry, right);
}

export function join(first: Entries, second: Entries): Entries {
  const head = entryAt(second, 0);
  return first && head ? link(first, head, drop(second, 1)) : (first ?? second);
}

/** Replaces `count` entries from `position` on by one entry, or by none. */
export function splice(entries: Entries, position: number, count: number, entry?: Entry): Entries {
  const [before, after] = [take(entries, position), drop(entries, position + count)];
  return entry ? link(before, entry, after) : join(before, after);
}

/** In a list that is sorted by key: how many keys are less than this one. */
export function rankOf(entries: Entries, key: Key): number {
  let rank = 0;
  while (entries) {
    if ((entries.entry.key ?? key) < key) [rank, entries] = [rank + sizeOf(entries.left) + 1, entries.right];
    else entries = entries.left;
  }
  return rank;
}

/** Both halves are one tree, so this takes next to no memory. */
export function repeated(entry: Entry, count: number): Entries {
  if (count === 0) return undefined;
  const half = repeated(entry, (count - 1) >> 1);
  return link(half, entry, count % 2 === 1 ? half : link(half, entry, undefined));
}

export function fromList(list: readonly Entry[], from = 0, to = list.length): Entries {
  if (from === to) return undefined;
  const middle = (from + to) >> 1;
  return branch(fromList(list, from, middle), list[middle], fromList(list, middle + 1, to));
}

export function toList(entries: Entries, list: Entry[] = []): Entry[] {
  if (!entries) return list;
  toList(entries.left, list).push(entries.entry);
  return toList(entries.right, list);
}
