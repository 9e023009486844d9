// Turns the next values of registers into branches and stores.
//
// A register's next value is a tree of muxes. Turned inside out, it is a nest of branches with a store at each leaf
// and nothing where the register holds. Registers that test the same selector share the branch, which gives back
// the source's `if` and `case`. A value that later statements override is stored first, as in the source.

import type { NodeId } from '../../lgraph/graph.js';
import type { Job, NextValue, Site, Words } from '../words/word.js';
import { Band, type Branches } from './branches.js';
import { armScope, armsOf, choiceOf, knownArm, MAX_DEPTH, type Choice, type Scope } from './scope.js';
import type { Usage } from './usage.js';

/** A mux's `otherwise` is stored in each arm that takes it, up to this many. Beyond, it is stored before the branch. */
const MAX_OTHERWISE_ARMS = 3;

interface Base {
  readonly id: NodeId;
  /** Nothing else uses it, so its own muxes can become branches too. */
  readonly owned: boolean;
}

export class Registers {
  private readonly words: Words;

  constructor(
    private readonly job: Job,
    private readonly usage: Usage,
    private readonly branches: Branches,
  ) {
    this.words = job.words;
  }

  add({ site, value, held }: NextValue): void {
    const { op, args } = this.words.nodes[value];
    const isOwned = (id: NodeId): boolean => this.usage.users[id] === 1;
    if (op !== 'mux' || !this.job.gates.has(args[0]))
      return this.assign(this.branches.root, site, value, held, isOwned(value));
    const gate = this.branches.gate(args[0], Band.branches);
    args.slice(1).forEach((next, arm) => {
      if (next !== held)
        this.assign(armScope(gate, arm), site, next, held, isOwned(next) || this.mostlyHolds(next, held));
    });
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
    const branch = this.branches.after(scope, choice, after, Band.branches + this.rankOf(id));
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
}
