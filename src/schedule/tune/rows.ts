// Sets of sampled cycles, a bit each.

export type Rows = Int32Array;

export function noRows(count: number): Rows {
  return new Int32Array(Math.ceil(count / 32));
}

export function rowsWhere(count: number, holds: (row: number) => boolean): Rows {
  const rows = noRows(count);
  for (let row = 0; row < count; row++) if (holds(row)) rows[row >> 5] |= 1 << row;
  return rows;
}

function ones(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** How many rows are in both. */
export function countOf(rows: Rows, within = rows): number {
  let count = 0;
  for (let at = 0; at < rows.length; at++) count += ones(rows[at] & within[at]);
  return count;
}

export function both(a: Rows, b: Rows): Rows {
  const rows = a.slice();
  for (let at = 0; at < rows.length; at++) rows[at] &= b[at];
  return rows;
}

export function without(a: Rows, b: Rows): Rows {
  const rows = a.slice();
  for (let at = 0; at < rows.length; at++) rows[at] &= ~b[at];
  return rows;
}

export function addRows(to: Rows, rows: Rows): void {
  for (let at = 0; at < to.length; at++) to[at] |= rows[at];
}

export function listOf(rows: Rows): number[] {
  const list: number[] = [];
  rows.forEach((word, at) => {
    for (; word !== 0; word &= word - 1) list.push(32 * at + 31 - Math.clz32(word & -word));
  });
  return list;
}
