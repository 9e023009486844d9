// Pending non-blocking writes by name and word, so that they outlast the layout.

import { recordWrite, type WriteList } from './deferred-writes.js';
import { Field } from './field.js';
import type { SavedWrite } from './snapshot.js';
import { Block, limbCount, type Cell } from './state.js';

type Cells = ReadonlyMap<string, Cell>;

const sorted = new WeakMap<Cells, (readonly [string, Cell])[]>();

function cellAt(cells: Cells, limb: number): readonly [string, Cell] {
  let list = sorted.get(cells);
  if (!list) sorted.set(cells, (list = [...cells].sort((a, b) => a[1].offset - b[1].offset)));
  let [low, high] = [0, list.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (list[middle][1].offset <= limb) low = middle;
    else high = middle;
  }
  return list[low];
}

export function saveWrites(list: WriteList, cells: Cells): SavedWrite[] {
  const writes: SavedWrite[] = [];
  for (let at = 0; at < list.length;) {
    const [bytes, unit] = [list[at], list[at + 1]];
    const [cell, { offset, width }] = cellAt(cells, (unit * bytes) / 4);
    const limbs = limbCount(width);
    let [value, mask] = [0n, 0n];
    for (let limb = at + 4 * (limbs - 1); limb >= at; limb -= 4) {
      value = (value << 32n) | BigInt(list[limb + 2] >>> 0);
      mask = (mask << 32n) | BigInt(list[limb + 3] >>> 0);
    }
    writes.push({ cell, word: (unit - (offset * 4) / bytes) / limbs, value, mask });
    at += 4 * limbs;
  }
  return writes;
}

/** Each write's cell is among `cells`. */
export function loadWrites(writes: readonly SavedWrite[], cells: Cells): WriteList {
  const list: WriteList = [];
  for (const { cell: name, word, value, mask } of writes) {
    const cell = cells.get(name) as Cell;
    const limbs = limbCount(cell.width);
    // As a `defer` step leaves them: the delay, the address, the value, the mask.
    const operands = new Block(3 + 2 * limbs);
    operands.limbs[2] = word;
    new Field(operands, { offset: 3, width: cell.width, depth: 1 }).write(value);
    new Field(operands, { offset: 3 + limbs, width: cell.width, depth: 1 }).write(mask);
    recordWrite(list, cell, operands.limbs);
  }
  return list;
}
