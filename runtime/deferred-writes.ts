// The non-blocking writes of processes, from when they are made until they take effect.

import { limbCount, unitBytes, type Block, type Cell } from './state.js';

/** Where a `defer` step's operands are in the scratch limbs, after its delay. */
const ADDRESS = 2;
const VALUE = 3;

/** Four numbers for each unit: its size in bytes, its index among the units of that size, its bits and their mask. */
export type WriteList = number[];

export function recordWrite(list: WriteList, cell: Cell, operands: Int32Array): void {
  const word = operands[ADDRESS] >>> 0;
  if (word >= cell.depth) return;
  const bytes = unitBytes(cell);
  const limbs = limbCount(cell.width);
  const first = (cell.offset * 4) / bytes + word * limbs;
  for (let limb = 0; limb < limbs; limb++) {
    list.push(bytes, first + limb, operands[VALUE + limb], operands[VALUE + limbs + limb]);
  }
}

export function applyWrites(list: WriteList, state: Block): void {
  for (let at = 0; at < list.length; at += 4) {
    const units = state.units(list[at] as 1 | 2 | 4);
    const index = list[at + 1];
    const mask = list[at + 3];
    units[index] = (units[index] & ~mask) | (list[at + 2] & mask);
  }
}
