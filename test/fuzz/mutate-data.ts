// Edits of bytes, and of the trees that JSON and msgpack hold.

import type { Dice } from '../../src/support/dice.js';

const BYTES = [0, 1, 2, 3, 8, 0x10, 0x40, 0x7f, 0x80, 0xc1, 0xdd, 0xfe, 0xff];
const VALUES = [
  null,
  true,
  0,
  1,
  -1,
  0.5,
  64,
  65,
  2 ** 20 + 1,
  2 ** 31,
  2 ** 53,
  '',
  'x',
  '__proto__',
  [],
  {},
];

/** `places` are the ranges that most edits aim at, such as headers. */
export function mutateBytes(dice: Dice, bytes: Buffer, places: readonly [number, number][] = []): Buffer {
  if (dice.chance(0.1)) return bytes.subarray(0, dice.between(0, bytes.length));
  const result = Buffer.from(bytes);
  for (let left = dice.between(1, 4); left > 0; left--) {
    const [from, to] = dice.pick([[0, bytes.length], ...places, ...places]);
    const at = dice.between(from, to - 1);
    result.fill(dice.pick(BYTES), at, Math.min(at + dice.pick([1, 1, 1, 2, 4, 8]), bytes.length));
  }
  return result;
}

type Slot = readonly [holder: Record<string, unknown>, key: string];

function slotsOf(tree: unknown): Slot[] {
  if (typeof tree !== 'object' || tree === null || ArrayBuffer.isView(tree)) return [];
  return Object.entries(tree).flatMap(([key, value]) => [[tree, key] as Slot, ...slotsOf(value)]);
}

function editSlot(dice: Dice, [holder, key]: Slot, slots: readonly Slot[]): void {
  const value = holder[key];
  const put = (changed: unknown) => void (holder[key] = structuredClone(changed));
  const valueOf = ([other, name]: Slot): unknown => other[name];
  const alike = slots.filter(
    (slot) => typeof valueOf(slot) === typeof value && (Array.isArray(holder) || slot[1] === key),
  );
  dice.choose(
    [5, () => put(valueOf(dice.pick(alike)))],
    [3, () => put(dice.pick(VALUES))],
    [typeof value === 'number' ? 3 : 0, () => put(Number(value) + dice.pick([-1, 1, 32]))],
    [
      typeof value === 'string' ? 3 : 0,
      () => put(dice.pick([`${value}1`, `1${value}`, `${value}`.slice(1)])),
    ],
    [Buffer.isBuffer(value) ? 20 : 0, () => put(mutateBytes(dice, value as Buffer))],
    [2, () => void (Array.isArray(holder) ? holder.splice(Number(key), 1) : delete holder[key])],
    [Array.isArray(holder) ? 2 : 0, () => void (holder as unknown as unknown[]).push(structuredClone(value))],
  );
}

/** Changes the tree in place. A slot's kind is chosen first, or the long lists would take all edits. */
export function mutateTree<Tree>(dice: Dice, tree: Tree): Tree {
  for (let left = dice.pick([1, 1, 2, 3]); left > 0; left--) {
    const slots = slotsOf(tree);
    const fields = slots.filter(([other]) => !Array.isArray(other));
    if (fields.length === 0) break;
    const [holder, key] = dice.pick(fields);
    const inside = dice.chance(0.6) ? slotsOf(holder[key]) : [];
    editSlot(dice, dice.pick(inside) ?? [holder, key], slots);
  }
  return tree;
}
