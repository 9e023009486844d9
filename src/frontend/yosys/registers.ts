// Gathers flops into registers, named for the nets that they drive. A gate-level netlist gets its words back.

import type { NodeId } from '../../lgraph/graph.js';
import { listIn } from '../../support/lists.js';
import type { Draft, Flop } from './cell.js';
import type { Bit, NetlistNet } from './netlist.js';

/** Each set of bits that load together needs a mask as wide as the register. Past this, its flops stay apart. */
const MAX_MASKED_BITS = 2 ** 16;

/** One bit of a flop. */
interface Slot {
  readonly flop: Flop;
  readonly index: number;
}

/** Neighbouring bits of a flop, at `offset` in a register. */
interface Run extends Slot {
  readonly offset: number;
  width: number;
}

/** The runs of each set of bits that load together. */
function runsOf(slots: readonly Slot[]): Run[][] {
  const groups = new Map<string, Run[]>();
  let run: Run | undefined;
  slots.forEach(({ flop, index }, offset) => {
    if (run?.flop === flop && run.index + run.width === index) return void run.width++;
    run = { flop, index, offset, width: 1 };
    const key = JSON.stringify([flop.enable, flop.triggers]);
    listIn(groups, key).push(run);
  });
  return [...groups.values()];
}

function addStore({ logic, stores }: Draft, storage: number, width: number, runs: readonly Run[]): void {
  const spread = (partOf: (run: Run) => NodeId): NodeId => {
    let end = 0;
    const parts = runs.flatMap((run) => {
      const gap = run.offset > end ? [logic.constant(run.offset - end, 0)] : [];
      end = run.offset + run.width;
      return [...gap, partOf(run)];
    });
    return logic.resize(logic.concat(parts), width);
  };
  const value = spread((run) => logic.slice(run.flop.value, run.index, run.width));
  const whole = runs.reduce((sum, run) => sum + run.width, 0) === width;
  const mask = whole ? undefined : spread((run) => logic.constant(run.width, -1));
  const { triggers, enable } = runs[0].flop;
  stores.push({ storage, value, mask, triggers, enable });
}

function addRegister(draft: Draft, name: string, slots: readonly Slot[]): void {
  const bits = slots.map(({ flop, index }) => flop.bits[index]);
  const width = bits.length;
  const storage = draft.addStorage({
    name,
    kind: 'register',
    width,
    depth: 1,
    init: draft.initialValue(bits),
  });
  draft.nets.drive(bits, draft.logic.add({ op: 'read', width, args: [], storage }));
  for (const runs of runsOf(slots)) addStore(draft, storage, width, runs);
}

/** Of the nets that could name a register, the first is taken. Returns those taken. */
export function placeFlops(draft: Draft, nets: readonly NetlistNet[]): NetlistNet[] {
  const slots = draft.flops.map((flop) => flop.bits.map((_, index): Slot => ({ flop, index })));
  const slotOf = new Map<Bit, Slot>(slots.flat().map((slot) => [slot.flop.bits[slot.index], slot]));
  const placed = new Set<Slot | undefined>([undefined]);
  const words = new Set(draft.flops.flatMap(({ bits }) => (bits.length > 1 ? [bits.join()] : [])));
  // A net that is one whole flop is surely its register, and one of a single bit may well be part of a word.
  const rank = ({ bits }: NetlistNet): number => (bits.length === 1 ? 2 : words.has(bits.join()) ? 0 : 1);
  const ranked = nets.map((net) => ({ net, rank: rank(net) })).sort((a, b) => a.rank - b.rank);
  const taken: NetlistNet[] = [];
  for (const { net } of ranked) {
    const own = net.bits.map((bit) => slotOf.get(bit)!);
    if (own.some((slot) => placed.has(slot)) || new Set(own).size < own.length) continue;
    if ((runsOf(own).length - 1) * own.length > MAX_MASKED_BITS) continue;
    for (const slot of own) placed.add(slot);
    addRegister(draft, net.name, own);
    taken.push(net);
  }
  slots.forEach((own, index) => {
    const rest = own.filter((slot) => !placed.has(slot));
    if (rest.length > 0) addRegister(draft, `$flop${index}`, rest);
  });
  return taken;
}
