// Orders the steps of a scope so that a register is written after it has been read. Any other order is right too,
// but each read that comes after its write has to be done earlier and kept: a shadow copy.

import type { NodeId } from '../../lgraph/graph.js';
import { listIn } from '../../support/lists.js';
import type { Resource, Words } from '../words/word.js';
import type { Item, Scope, Slot } from './scope.js';

/** Where no step is free to go, the best of this many is taken. */
const LOOK_AHEAD = 64;
const SHARED = -1;

interface Step {
  readonly slot: Slot;
  readonly uses: NodeId[];
  readonly writes: Set<Resource>;
  /** The steps that must come after it, and how many it must still wait for. */
  readonly later: Step[];
  waits: number;
  /** The reads of what it writes that are still to come. */
  readers: number;
  isDone: boolean;
}

function describe(item: Item | undefined, step: Step): void {
  if (item?.kind === 'branch') {
    step.uses.push(item.selector.node);
    for (const arm of item.arms.values()) for (const slot of arm.slots) describe(slot.item, step);
  } else if (item?.kind === 'store') {
    for (const use of [item.value, item.address, item.mask]) if (use) step.uses.push(use.node);
    step.writes.add(item.site.resource);
  } else if (item?.kind === 'invoke') {
    for (const use of item.args) step.uses.push(use.node);
    step.writes.add('calls').add(item.callee.resource ?? 'calls');
  }
}

class Orderer {
  private readonly steps: Step[];
  private readonly writers = new Map<Resource, Step[]>();
  /** For each word that the steps need: the number of the only one that does, or `SHARED`. */
  private readonly owners = new Map<NodeId, number>();
  private readonly free: Step[] = [];

  constructor(
    private readonly words: Words,
    slots: readonly Slot[],
  ) {
    this.steps = slots.map((slot) => {
      const step: Step = {
        slot,
        uses: [],
        writes: new Set(),
        later: [],
        waits: 0,
        readers: 0,
        isDone: false,
      };
      describe(slot.item, step);
      for (const resource of step.writes) {
        const writers = listIn(this.writers, resource);
        writers.at(-1)?.later.push(step);
        step.waits += Number(writers.length > 0);
        writers.push(step);
      }
      return step;
    });
    this.steps.forEach((step, index) => {
      const stack = step.uses.map((id) => [id, index] as const);
      for (const [id, owner] of stack) {
        const known = this.owners.get(id);
        if (known === owner || known === SHARED) continue;
        this.owners.set(id, known === undefined ? owner : SHARED);
        for (const arg of words.nodes[id].args) stack.push([arg, known === undefined ? owner : SHARED]);
      }
      for (const id of step.uses) this.count(id, step, 1);
    });
    for (const [id, owner] of this.owners)
      for (const arg of words.nodes[id].args) this.count(arg, this.steps[owner], 1);
  }

  order(): Slot[] {
    const { steps, free } = this;
    const ordered: Slot[] = [];
    for (const step of steps) this.offer(step);
    for (let [first, next] = [0, 0]; ordered.length < steps.length;) {
      while (steps[first].isDone) first++;
      const step =
        next < free.length
          ? free[next++]
          : steps
              .slice(first, first + LOOK_AHEAD)
              .filter(({ isDone, waits }) => !isDone && waits === 0)
              .reduce((best, other) => (other.readers < best.readers ? other : best));
      if (step.isDone) continue;
      this.take(step);
      ordered.push(step.slot);
    }
    return ordered;
  }

  /** Counts a read of a word, if it is a load, against the first step that overwrites it. */
  private count(id: NodeId, reader: Step | undefined, change: 1 | -1): void {
    const node = this.words.nodes[id];
    const writer = node.op === 'load' ? this.writers.get(node.resource)?.[0] : undefined;
    if (!writer || writer === reader) return;
    writer.readers += change;
    if (change < 0) this.offer(writer);
  }

  private offer(step: Step): void {
    if (!step.isDone && step.waits === 0 && step.readers === 0) this.free.push(step);
  }

  private take(step: Step): void {
    step.isDone = true;
    const stack = [...step.uses];
    for (const id of step.uses) this.count(id, step, -1);
    for (const id of stack) {
      const owner = this.owners.get(id);
      if (owner === undefined) continue;
      this.owners.delete(id);
      for (const arg of this.words.nodes[id].args) {
        this.count(arg, this.steps[owner], -1);
        stack.push(arg);
      }
    }
    for (const other of step.later) {
      other.waits--;
      this.offer(other);
    }
  }
}

function callsTask({ item }: Slot): boolean {
  if (item?.kind === 'invoke') return item.callee.call.kind === 'task';
  return item?.kind === 'branch' && [...item.arms.values()].some((arm) => arm.slots.some(callsTask));
}

/**
 * The scope's slots are in an order that is right. Calls keep it, and so do the writes to one resource. Tasks stay
 * ahead of writes, since an imported function may peek.
 */
export function orderWrites(words: Words, scope: Scope): void {
  const first = scope.slots.findLastIndex(callsTask) + 1;
  if (scope.slots.length - first < 2) return;
  new Orderer(words, scope.slots.slice(first)).order().forEach((slot, index) => (slot.key = first + index));
  scope.fixOrder();
}
