// Gives state its first values, or the values that it had in another build of the design.

import { Field } from './field.js';
import { cellLimbs, findCell, placementsOf, type Block, type Layout } from './state.js';

/** Random limbs that depend on the seed and the name alone, so not on layout, back end or other state. */
function randomLimbs(seed: number, name: string): () => number {
  let state = seed ^ 0x811c9dc5;
  for (let index = 0; index < name.length; index++)
    state = Math.imul(state ^ name.charCodeAt(index), 0x01000193);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return mixed ^ (mixed >>> 16);
  };
}

/** The block is all zeros. With a seed, state that starts unknown is random. */
export function initialize(block: Block, root: Layout, seed: number | undefined): void {
  for (const { prefix, base, layout } of placementsOf(root)) {
    for (const [name, cell] of layout.cells) {
      if (cell.init === 0n || (cell.init === undefined && seed === undefined)) continue;
      const field = new Field(block, { ...cell, offset: base + cell.offset });
      if (cell.init === undefined) field.fill(randomLimbs(seed ?? 0, prefix + name));
      else field.writeAll(cell.init);
    }
  }
}

/** Copies each cell that has the same name and shape in both. */
export function carryOver(from: Block, fromLayout: Layout, to: Block, toLayout: Layout): void {
  for (const { prefix, base, layout } of placementsOf(toLayout)) {
    for (const [name, cell] of layout.cells) {
      const old = findCell(fromLayout, prefix + name);
      if (old?.width !== cell.width || old.depth !== cell.depth) continue;
      to.limbs.set(from.limbs.subarray(old.offset, old.offset + cellLimbs(old)), base + cell.offset);
    }
  }
}
