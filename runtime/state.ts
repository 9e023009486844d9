// The bytes that hold a design's state, and where each name lies in them.

import { SluiceError } from './errors.js';

export const LIMB_BITS = 32;

export function limbCount(width: number): number {
  return Math.ceil(width / LIMB_BITS);
}

/** A register or a memory. Values lie in 32-bit limbs, the least significant first, with zeros above their width. */
export interface Cell {
  /** In limbs, from the start of the instance. */
  readonly offset: number;
  readonly width: number;
  readonly depth: number;
  /** Absent for state that starts unknown. */
  readonly init?: bigint;
}

/** The state of one instance of a stage, those below it included. */
export interface Layout {
  readonly limbs: number;
  readonly cells: ReadonlyMap<string, Cell>;
  readonly instances: ReadonlyMap<string, { readonly offset: number; readonly layout: Layout }>;
}

/** The size of the units that a cell is read in. Narrow memories are packed, as they can be large. */
export function unitBytes({ width, depth }: Pick<Cell, 'width' | 'depth'>): 1 | 2 | 4 {
  if (depth === 1 || width > 16) return 4;
  return width > 8 ? 2 : 1;
}

export function cellLimbs(cell: Pick<Cell, 'width' | 'depth'>): number {
  return Math.ceil((cell.depth * limbCount(cell.width) * unitBytes(cell)) / 4);
}

/** Each way to split a hierarchical name into an instance and the rest. An instance's name may have dots. */
export function* splitsOf(name: string): Generator<readonly [string, string]> {
  for (let dot = name.indexOf('.'); dot >= 0; dot = name.indexOf('.', dot + 1)) {
    yield [name.slice(0, dot), name.slice(dot + 1)];
  }
}

/** A cell by its hierarchical name, with its offset from the start of `layout`. */
export function findCell(layout: Layout, name: string): Cell | undefined {
  const own = layout.cells.get(name);
  if (own) return own;
  for (const [head, rest] of splitsOf(name)) {
    const instance = layout.instances.get(head);
    const cell = instance && findCell(instance.layout, rest);
    if (cell) return { ...cell, offset: cell.offset + instance.offset };
  }
  return undefined;
}

export interface Placement {
  /** Empty for the root; any other ends in a dot. */
  readonly prefix: string;
  readonly base: number;
  readonly layout: Layout;
}

/** The root and every instance of a stage. No two have the same base. */
export function* placementsOf(root: Layout): Generator<Placement> {
  const stack: Placement[] = [{ prefix: '', base: 0, layout: root }];
  for (let place = stack.pop(); place; place = stack.pop()) {
    yield place;
    for (const [name, { offset, layout }] of place.layout.instances) {
      stack.push({ prefix: `${place.prefix}${name}.`, base: place.base + offset, layout });
    }
  }
}

/** One block of memory, seen in units of each size. It never grows, so V8 can treat its address as a constant. */
export class Block {
  readonly bytes: Uint8Array;
  readonly halves: Uint16Array;
  readonly limbs: Int32Array;

  /** In a new buffer, or in this one from limb `offset` on. */
  constructor(limbs: number, buffer?: ArrayBuffer, offset = 0) {
    try {
      this.limbs = buffer ? new Int32Array(buffer, 4 * offset, limbs) : new Int32Array(limbs);
    } catch {
      throw new SluiceError(
        `error: there is not enough memory for ${Math.ceil(limbs / 2 ** 18)} MB of state`,
      );
    }
    this.bytes = new Uint8Array(this.limbs.buffer, 4 * offset, 4 * limbs);
    this.halves = new Uint16Array(this.limbs.buffer, 4 * offset, 2 * limbs);
  }

  units(bytes: 1 | 2 | 4): Uint8Array | Uint16Array | Int32Array {
    if (bytes === 4) return this.limbs;
    return bytes === 2 ? this.halves : this.bytes;
  }
}
