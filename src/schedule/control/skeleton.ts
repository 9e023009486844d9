// Builds the branches under which a function writes state.
//
// A register's next value is a tree of muxes. Turned inside out, it is a nest of branches with a store at each leaf
// and nothing where the register holds. Registers that test the same selector share the branch, which gives back
// the source's `if` and `case`. A value that later statements override is stored first, as in the source.

import type { NodeId } from '../../lgraph/graph.js';
import type { Optimizations } from '../../support/optimizations.js';
import type { Action, Job, NextValue, Resource, Site, Words } from '../words/word.js';
import { orderWrites } from './order.js';
import { armScope, armsOf, BOOLEAN, choiceOf, knownArm, MAX_DEPTH, noteWrite, Scope } from './scope.js';
import type { Branch, Choice, Slot, Use } from './scope.js';
import type { Usage } from './usage.js';

/** The keys of a scope's slots fall in bands, each wider than any source offset. Equal keys keep their order. */
const BAND = 2 ** 30;
const Band = { calls: 0, defaults: BAND, branches: 2 * BAND, stores: 4 * BAND, memories: 5 * BAND } as const;

/** A mux's `otherwise` is stored in each arm that takes it, up to this many. Beyond, it is stored before the branch. */
const MAX_OTHERWISE_ARMS = 3;
const MAX_GUARD_TERMS = 24;

type Test = Pick<Choice, 'selector' | 'table'>;

class Skeleton {
  readonly whole = new Scope();
  /** Where the job's work goes. */
  readonly root: Scope = this.whole;
  private readonly words: Words;
  private readonly branches = new Map<Scope, Map<NodeId, Branch[]>>();
  private readonly gateBranches = new Map<NodeId, Branch>();

  constructor(
    private readonly job: Job,
    private readonly usage: Usage,
  ) {
    this.words = job.words;
    if (!job.guard || job.words.value(job.guard.fails) === 0n) return;
    const branch = this.addBranch(this.whole, 0, { selector: job.guard.fails, table: BOOLEAN });
    const { instead: call } = job.guard;
    if (call) armScope(branch, 0).addSlot().item = { kind: 'invoke', callee: { call, slots: [] }, args: [] };
    this.root = armScope(branch, 1);
  }

  addCall(action: Action): void {
    const gate = this.gateOf(action);
    // Calls keep their order, so only those that follow each other can share a gate's branch.
    const known = gate === undefined ? undefined : this.gateBranches.get(gate);
    const isNext = !known || known.selector.slot === this.root.slots.at(-1);
    this.addAction(action, Band.calls, isNext ? gate : undefined);
  }

  addRegister({ site, value, held }: NextValue): void {
    const { op, args } = this.words.nodes[value];
    const isOwned = (id: NodeId): boolean => this.usage.users[id] === 1;
    if (op !== 'mux' || !this.job.gates.has(args[0]))
      return this.assign(this.root, site, value, held, isOwned(value));
    const gate = this.gateBranch(args[0], Band.branches);
    args.slice(1).forEach((next, arm) => {
      if (next !== held)
        this.assign(armScope(gate, arm), site, next, held, isOwned(next) || this.mostlyHolds(next, held));
    });
  }

  /** The writes to one memory keep their order, so they go under a gate only if all can. */
  addMemoryWrites(actions: readonly Action[]): void {
    const resourceOf = (action: Action): Resource => (action.kind === 'write' ? action.site.resource : '');
    const gates = new Map<Resource, NodeId | undefined>();
    for (const action of actions) {
      const [resource, gate] = [resourceOf(action), this.gateOf(action)];
      gates.set(resource, !gates.has(resource) || gates.get(resource) === gate ? gate : undefined);
    }
    // Likewise into the arms of the registers' `switch`, where they share what those arms compute.
    const switches = new Map<Resource, Test | undefined>();
    for (const action of actions) {
      const resource = resourceOf(action);
      const [test, earlier] = [this.caseOf(action, gates.get(resource)), switches.get(resource)];
      const isSame = earlier?.selector === test?.selector && earlier?.table === test?.table;
      switches.set(resource, !switches.has(resource) || isSame ? test : undefined);
    }
    for (const action of actions) {
      const resource = resourceOf(action);
      this.addAction(action, Band.memories, gates.get(resource), switches.get(resource) !== undefined);
    }
  }

  /** The first test of an action after its gate, if that lets it happen in just one arm of a `switch`. */
  private caseOf({ enable }: Action, gate: NodeId | undefined): Choice | undefined {
    const [term, arm] = this.guardOf(enable).at(gate === undefined ? 0 : 1) ?? [];
    const choice = term !== undefined && arm === 0 ? choiceOf(this.words, term) : undefined;
    const isOne = choice?.values.size === 1 && this.words.value(choice.otherwise) === 0n;
    return isOne && choice.table !== BOOLEAN ? choice : undefined;
  }

  private gateOf({ enable }: Action): NodeId | undefined {
    const [selector, arm] = this.guardOf(enable).at(0) ?? [];
    return selector !== undefined && arm === 0 && this.job.gates.has(selector) ? selector : undefined;
  }

  private gateBranch(selector: NodeId, key: number): Branch {
    return entry(this.gateBranches, selector, () =>
      this.addBranch(this.root, key, { selector, table: BOOLEAN }),
    );
  }

  private addAction(action: Action, band: number, gate: NodeId | undefined, inCase = false): void {
    if (this.words.value(action.enable) === 0n) return;
    let scope = gate === undefined ? this.root : armScope(this.gateBranch(gate, band), 0);
    let guard = this.guardOf(action.enable).slice(gate === undefined ? 0 : 1);
    const choice = inCase ? this.caseOf(action, gate) : undefined;
    for (const [arm, enable] of choice?.values ?? []) {
      scope = armScope(this.branchAfter(scope, choice as Choice, 0, Band.branches), arm);
      guard = [...this.guardOf(enable), ...guard.slice(1)];
    }
    for (const [selector, arm] of guard) {
      const last = scope.slots.at(-1);
      const reusable =
        last && last.key >= band && last.item?.kind === 'branch' && last.item.selector.node === selector;
      const branch = reusable
        ? (last.item as Branch)
        : this.addBranch(scope, band, { selector, table: BOOLEAN });
      scope = armScope(branch, arm);
    }
    const slot = scope.addSlot(band);
    const use = (node: NodeId, repeated?: boolean): Use => this.usage.use(node, slot, repeated);
    if (action.kind === 'invoke') {
      slot.item = { kind: 'invoke', callee: action.callee, args: action.args.map((arg) => use(arg)) };
    } else {
      const { site, address, value, mask } = action;
      const partial = mask !== undefined;
      slot.item = {
        kind: 'store',
        site,
        address: use(address, partial),
        value: use(value),
        mask: partial ? use(mask, true) : undefined,
      };
    }
  }

  /** Makes the site, which has the value `held` on entry to the scope, take the value of a node. */
  private assign(scope: Scope, site: Site, id: NodeId, held: NodeId | undefined, owned: boolean): void {
    const layers: { id: NodeId; choice?: Choice }[] = [];
    for (let layer: NodeId | undefined = id; layer !== undefined && layer !== held;) {
      const choice: Choice | undefined =
        owned && scope.depth < MAX_DEPTH / 2 ? choiceOf(this.words, layer) : undefined;
      const known: number | undefined = choice && knownArm(scope, choice);
      if (choice && known !== undefined) {
        layer = choice.values.get(known) ?? choice.otherwise;
        owned = this.usage.users[layer] === 1;
        continue;
      }
      layers.push({ id: layer, choice });
      const base: Base | undefined = choice && this.baseOf(layer, choice, held);
      [layer, owned] = [base?.id, base?.owned ?? false];
    }

    let after = Band.branches;
    for (const { id: layer, choice } of layers.reverse()) {
      if (choice) after = this.assignArms(scope, site, layer, choice, held, after);
      else this.addStore(scope, site, layer, layers.length > 1 ? Band.defaults : Band.stores);
      held = layer;
    }
  }

  /** Gives the key of the branch, which comes after `after`. */
  private assignArms(
    scope: Scope,
    site: Site,
    id: NodeId,
    choice: Choice,
    held: NodeId | undefined,
    after: number,
  ): number {
    const branch = this.branchAfter(scope, choice, after, Band.branches + this.rankOf(id));
    const count = armsOf(this.words, choice);
    const arms =
      choice.otherwise === held ? choice.values.keys() : Array.from({ length: count }, (_, arm) => arm);
    for (const arm of arms) {
      const value = choice.values.get(arm) ?? choice.otherwise;
      const repeats = choice.values.has(arm) ? 1 : count - choice.values.size;
      const owned = repeats === 1 && (this.usage.users[value] === 1 || this.mostlyHolds(value, held));
      if (value !== held) this.assign(armScope(branch, arm), site, value, held, owned);
    }
    return branch.selector.slot.key;
  }

  /** A small mux that can hold is worth a branch wherever it is used. */
  private mostlyHolds(id: NodeId, held: NodeId | undefined, depth = 3): boolean {
    const { op, args } = this.words.nodes[id];
    if (op !== 'mux' || depth === 0 || this.usage.cost[id] > 16) return false;
    return args.slice(1).some((arm) => arm === held || this.mostlyHolds(arm, held, depth - 1));
  }

  /** The place in the source of the statement that made a mux. */
  private rankOf(id: NodeId): number {
    return this.words.nodes[id].loc?.offset ?? 0;
  }

  /** The value to store before a mux's branch, if the mux only overrides it here and there. */
  private baseOf(id: NodeId, choice: Choice, held: NodeId | undefined): Base | undefined {
    const { words, usage } = this;
    const absent = armsOf(words, choice) - choice.values.size;
    const isChoice = (node: NodeId): boolean =>
      words.nodes[node].op === 'mux' || words.nodes[node].op === 'select';
    const isEarlier = (node: NodeId): boolean => isChoice(node) && this.rankOf(node) < this.rankOf(id);

    const references = new Map<NodeId, number>();
    const region = [{ node: id, depth: 0 }];
    for (const { node, depth } of region) {
      for (const arm of words.nodes[node].args.slice(1)) {
        const count = (references.get(arm) ?? 0) + 1;
        references.set(arm, count);
        const inside = count === usage.users[arm] && arm !== held && isChoice(arm) && !isEarlier(arm);
        if (inside && depth < MAX_DEPTH / 2) region.push({ node: arm, depth: depth + 1 });
      }
    }
    const owned = (node: NodeId): boolean => references.get(node) === usage.users[node];
    const { otherwise } = choice;
    if (absent > MAX_OTHERWISE_ARMS || (absent > 1 && isChoice(otherwise)))
      return { id: otherwise, owned: owned(otherwise) };
    if (held !== undefined && references.has(held)) return undefined;
    const earlier = [...references.keys()].filter((node) => isEarlier(node) && owned(node));
    const base = earlier.sort((a, b) => (references.get(b) ?? 0) - (references.get(a) ?? 0)).at(0);
    const overridden = base !== undefined && (earlier.length === 1 || (references.get(base) ?? 0) > 1);
    return overridden ? { id: base, owned: true } : undefined;
  }

  private addStore(scope: Scope, site: Site, value: NodeId, band: number): void {
    const slot = scope.addSlot(band);
    slot.item = { kind: 'store', site, value: this.usage.use(value, slot) };
  }

  private addBranch(scope: Scope, key: number, { selector, table }: Test): Branch {
    const slot: Slot = scope.addSlot(key);
    const use = this.usage.use(selector, slot, table !== BOOLEAN);
    return (slot.item = { kind: 'branch', selector: use, table, arms: new Map(), merged: [] });
  }

  /** The scope's branch on this test that comes after a key, added near `wanted` if there is none. */
  private branchAfter(scope: Scope, test: Test, after: number, wanted: number): Branch {
    const bySelector = entry(this.branches, scope, () => new Map<NodeId, Branch[]>());
    const branches = entry(bySelector, test.selector, (): Branch[] => []);
    const found = branches.find(({ table, selector }) => table === test.table && selector.slot.key > after);
    if (found) return found;
    const branch = this.addBranch(scope, Math.max(after + 1, wanted), test);
    branches.push(branch);
    return branch;
  }

  /** An enable as nested tests: each selector, and the arm to take. */
  private guardOf(enable: NodeId): [NodeId, number][] {
    const { nodes } = this.words;
    const term = (id: NodeId): [NodeId, number] =>
      nodes[id].op === 'not' ? [nodes[id].args[0], 1] : [id, 0];
    const terms: [NodeId, number][] = [];
    let rest = enable;
    for (; nodes[rest].op === 'and'; rest = nodes[rest].args[0]) {
      if (terms.unshift(term(nodes[rest].args[1])) > MAX_GUARD_TERMS) return [term(enable)];
    }
    return nodes[rest].op === 'const' ? terms : [term(rest), ...terms];
  }
}

interface Base {
  readonly id: NodeId;
  /** Nothing else uses it, so its own muxes can become branches too. */
  readonly owned: boolean;
}

function entry<Key, Item>(map: Map<Key, Item>, key: Key, make: () => Item): Item {
  let item = map.get(key);
  if (item === undefined) map.set(key, (item = make()));
  return item;
}

/** Fixes the order of the slots, and records what each writes. */
function seal(scope: Scope, reorder: (scope: Scope) => void): void {
  scope.fixOrder();
  reorder(scope);
  for (const slot of scope.slots) {
    const { item } = slot;
    if (item?.kind === 'branch') for (const arm of item.arms.values()) seal(arm, reorder);
    else if (item?.kind === 'store') noteWrite(slot, item.site.resource);
    else if (item?.kind === 'invoke' && item.callee.resource) noteWrite(slot, item.callee.resource);
  }
}

export function buildSkeleton(job: Job, usage: Usage, optimizations: Optimizations): Scope {
  const skeleton = new Skeleton(job, usage);
  for (const action of job.calls) skeleton.addCall(action);
  for (const register of job.registers) skeleton.addRegister(register);
  skeleton.addMemoryWrites(job.memoryWrites);
  const depth = optimizations.has('order') ? skeleton.root.depth + 1 : -1;
  seal(skeleton.whole, (scope) => scope.depth <= depth && orderWrites(job.words, scope));
  return skeleton.whole;
}
