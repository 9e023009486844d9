// The branches under which a function writes state, found or added so that its writes can share them.

import type { NodeId } from '../../lgraph/graph.js';
import { listIn } from '../../support/lists.js';
import type { Job } from '../words/word.js';
import { armScope, BOOLEAN, Scope, type Branch, type Choice, type Slot } from './scope.js';
import type { Usage } from './usage.js';

/** The keys of a scope's slots fall in bands, each wider than any source offset. Equal keys keep their order. */
const BAND = 2 ** 30;
export const Band = {
  calls: 0,
  defaults: BAND,
  branches: 2 * BAND,
  stores: 4 * BAND,
  memories: 5 * BAND,
} as const;

export type Test = Pick<Choice, 'selector' | 'table'>;

function entry<Key, Item>(map: Map<Key, Item>, key: Key, make: () => Item): Item {
  let item = map.get(key);
  if (item === undefined) map.set(key, (item = make()));
  return item;
}

export class Branches {
  readonly whole = new Scope();
  /** Where the job's work goes: past its guard. */
  readonly root: Scope = this.whole;
  private readonly shared = new Map<Scope, Map<NodeId, Branch[]>>();
  private readonly gates = new Map<NodeId, Branch>();

  constructor(
    { guard, words }: Job,
    private readonly usage: Usage,
  ) {
    if (!guard || words.value(guard.fails) === 0n) return;
    const branch = this.add(this.whole, 0, { selector: guard.fails, table: BOOLEAN });
    const { instead: call } = guard;
    if (call) armScope(branch, 0).addSlot().item = { kind: 'invoke', callee: { call, slots: [] }, args: [] };
    this.root = armScope(branch, 1);
  }

  add(scope: Scope, key: number, { selector, table }: Test): Branch {
    const slot: Slot = scope.addSlot(key);
    const use = this.usage.use(selector, slot, table !== BOOLEAN);
    return (slot.item = { kind: 'branch', selector: use, table, arms: new Map(), merged: [] });
  }

  /** The scope's branch on this test that comes after a key, added near `wanted` if there is none. */
  after(scope: Scope, test: Test, after: number, wanted: number): Branch {
    const bySelector = entry(this.shared, scope, () => new Map<NodeId, Branch[]>());
    const branches = listIn(bySelector, test.selector);
    const found = branches.find(({ table, selector }) => table === test.table && selector.slot.key > after);
    if (found) return found;
    const branch = this.add(scope, Math.max(after + 1, wanted), test);
    branches.push(branch);
    return branch;
  }

  /** The one branch on a gate of the job, added at this key if it is new. */
  gate(selector: NodeId, key: number): Branch {
    return entry(this.gates, selector, () => this.add(this.root, key, { selector, table: BOOLEAN }));
  }

  /** Whether what goes under a gate now would come after all else so far. */
  isLast(gate: NodeId): boolean {
    const known = this.gates.get(gate);
    return !known || known.selector.slot === this.root.slots.at(-1);
  }
}
