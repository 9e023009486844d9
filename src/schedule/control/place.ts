// Levelization: gives each word a place in the control tree, users before operands, so that it is computed only on
// the paths that need it. A mux becomes a branch, and what only one of its arms needs sinks into that arm.
//
// State is written in place, with no second copy. A read that would come after a write moves up to before it.

import type { NodeId } from '../../lgraph/graph.js';
import { checkHeap } from '../../support/heap.js';
import { addTo } from '../../support/lists.js';
import type { Optimizations } from '../../support/optimizations.js';
import type { Job, Words } from '../words/word.js';
import { armScope, armsOf, BOOLEAN, choiceOf, commonSlot, knownArm, MAX_DEPTH, REST } from './scope.js';
import { slotAtDepth, twoWay, type Branch, type Choice, type Scope, type Use, type Value } from './scope.js';
import { aboveWrites, meetingSlot, nearby, oddsIn, spread, type Cluster } from './clusters.js';
import { selectPays } from './flatten.js';
import type { Odds } from './odds.js';
import { buildSkeleton } from './skeleton.js';
import { Usage } from './usage.js';

/** An operand of a one-bit `and` or `or` that costs this much is worth a branch to skip. */
const WORTH_SKIPPING = 8;
/** Where a mux goes that would be nested too deeply. */
const FALLBACK_DEPTH = 8;
/** The words between two looks at the heap. */
const HEAP_CHECKS = 2 ** 14;

interface Pending {
  readonly value: Value;
  readonly choice: Choice;
}

class Placer {
  private readonly words: Words;
  /** The users of each node that have no place yet. */
  private readonly waiting: Int32Array;
  private readonly ready: NodeId[] = [];
  /** Ready muxes by selector. They wait as long as they can, so that more can share one branch. */
  private readonly readyChoices = new Map<NodeId, Map<NodeId, Choice>>();
  private readonly choices = new Map<NodeId, Choice | undefined>();
  private readonly results = new Map<NodeId, Value[]>();
  private readonly falsehood: NodeId;
  private readonly truth: NodeId;

  constructor(
    job: Job,
    private readonly usage: Usage,
    bits: readonly [NodeId, NodeId],
    private readonly odds: Odds | undefined,
  ) {
    this.words = job.words;
    [this.falsehood, this.truth] = bits;
    this.waiting = new Int32Array(this.words.nodes.length);
  }

  placeAll(): void {
    const { nodes } = this.words;
    const { users } = this.usage;
    const live = [...nodes.keys()].filter((id) => users[id] > 0);
    for (const id of live) for (const arg of nodes[id].args) this.waiting[arg]++;
    for (const id of live) if (this.waiting[id] === 0) this.makeReady(id);
    for (const id of live.reverse()) {
      for (let next = this.ready.pop(); next !== undefined; next = this.ready.pop()) {
        this.placePlain(next);
        this.release(next);
      }
      // All of its users have higher numbers, so by now this node has its place or is a ready mux.
      const selector = this.waiting[id] === 0 ? this.asChoice(id)?.selector : undefined;
      if (selector !== undefined) this.placeChoices(selector);
    }
  }

  private asChoice(id: NodeId): Choice | undefined {
    const { op, width } = this.words.nodes[id];
    if (width > 1 && op !== 'mux' && op !== 'select') return undefined;
    if (!this.choices.has(id)) this.choices.set(id, this.chooseFor(id));
    return this.choices.get(id);
  }

  private chooseFor(id: NodeId): Choice | undefined {
    const { op, width, args } = this.words.nodes[id];
    if (width !== 1 || (op !== 'and' && op !== 'or')) return choiceOf(this.words, id);
    const { cost, users } = this.usage;
    const saved = (arg: NodeId): number => (users[arg] === 1 ? cost[arg] : cost[arg] / 2);
    const uses = this.usage.usesOf(id);
    const odds = this.odds && uses.length > 0 ? oddsIn(meetingSlot(uses).scope, this.odds) : undefined;
    const [a, b] = args.map((arg) => odds?.shares(arg, BOOLEAN)?.[op === 'and' ? 1 : 0]);
    const isKnown = odds && a !== undefined && b !== undefined;
    const swaps = isKnown ? b * saved(args[0]) > a * saved(args[1]) : saved(args[0]) > 2 * saved(args[1]);
    const [first, second] = swaps ? [args[1], args[0]] : args;
    if (
      isKnown
        ? selectPays({ share: swaps ? b : a, surprise: odds.surprise }, 0, saved(second), 0)
        : saved(second) < WORTH_SKIPPING
    )
      return undefined;
    return op === 'and' ? twoWay(first, second, this.falsehood) : twoWay(first, this.truth, second);
  }

  private makeReady(id: NodeId): void {
    const choice = this.asChoice(id);
    if (!choice) this.ready.push(id);
    else
      this.readyChoices.set(
        choice.selector,
        (this.readyChoices.get(choice.selector) ?? new Map<NodeId, Choice>()).set(id, choice),
      );
  }

  private release(id: NodeId): void {
    if (id % HEAP_CHECKS === HEAP_CHECKS - 1) checkHeap(this.words.nodes[id].loc);
    this.waiting[id] = -1;
    for (const arg of this.words.nodes[id].args) if (--this.waiting[arg] === 0) this.makeReady(arg);
  }

  private define(node: NodeId, { slot, uses }: Cluster): Value {
    const inlinable = uses.length === 1 && uses[0].slot === slot && !uses[0].repeated;
    const value: Value = { node, slot, operands: [], inlinable };
    for (const use of uses) use.value = value;
    return value;
  }

  private clustersOf(id: NodeId, uses: readonly Use[]): Cluster[] {
    if (uses.length === 0) return [];
    if (this.isFree(id)) return nearby(uses);
    if (this.odds && this.words.nodes[id].op !== 'call') return spread(uses, this.odds).clusters;
    return [{ slot: meetingSlot(uses), uses }];
  }

  /** Computing it again costs no more than keeping it: a load from a fixed address, or the opposite of such a bit. */
  private isFree(id: NodeId): boolean {
    const node = this.words.nodes[id];
    if (node.op === 'not') return node.width === 1 && this.isFree(node.args[0]);
    return node.op === 'load' && node.args.length === 0;
  }

  private placePlain(id: NodeId): void {
    const node = this.words.nodes[id];
    const uses = this.usage.usesOf(id);
    if (uses.length === 0 || node.op === 'const') return;
    if (node.op === 'result') return this.placeResult(id, node.args[0], uses);

    const resource = node.op === 'load' || node.op === 'call' ? node.resource : undefined;
    const clusters = this.clustersOf(id, uses);
    for (const cluster of resource ? aboveWrites(clusters, resource) : clusters) {
      const value = this.define(id, cluster);
      for (const arg of node.args) value.operands.push(this.usage.use(arg, cluster.slot, this.isGuarded(id)));
      const results = this.results.get(id);
      cluster.slot.prelude.push(results ? { kind: 'call', value, results } : { kind: 'compute', value });
    }
  }

  /** Whether it is a load whose address is tested before it is used. */
  private isGuarded(id: NodeId): boolean {
    const node = this.words.nodes[id];
    return (
      node.op === 'load' && node.args.length > 0 && 2 ** this.words.width(node.args[0]) > (node.depth ?? 1)
    );
  }

  /** A result is taken right after its call, so the call goes where the result is needed. */
  private placeResult(id: NodeId, call: NodeId, uses: readonly Use[]): void {
    const slot = meetingSlot(uses);
    addTo(this.results, call, this.define(id, { slot, uses }));
    this.usage.use(call, slot);
  }

  private placeChoices(selector: NodeId): void {
    const choices = this.readyChoices.get(selector) ?? new Map<NodeId, Choice>();
    this.readyChoices.delete(selector);
    const byScope = new Map<Scope, Map<Choice['table'], Pending[]>>();
    for (const [id, choice] of choices) {
      for (const cluster of this.clustersOf(id, this.undecided(id, choice))) {
        const tooDeep = cluster.slot.scope.depth >= MAX_DEPTH;
        const value = this.define(
          id,
          tooDeep ? { ...cluster, slot: slotAtDepth(cluster.slot, FALLBACK_DEPTH) } : cluster,
        );
        const byTable = byScope.get(value.slot.scope) ?? new Map<Choice['table'], Pending[]>();
        addTo(byTable, choice.table, { value, choice });
        byScope.set(value.slot.scope, byTable);
      }
    }
    for (const byTable of byScope.values()) for (const group of byTable.values()) this.placeBranch(group);
    for (const id of choices.keys()) this.release(id);
  }

  /** The uses of a mux that are not already under a branch on its selector. The others get their arm's value. */
  private undecided(id: NodeId, choice: Choice): Use[] {
    return this.usage.usesOf(id).filter((use) => {
      const arm = knownArm(use.slot.scope, choice);
      if (arm !== undefined)
        use.alias = this.usage.use(choice.values.get(arm) ?? choice.otherwise, use.slot, use.repeated);
      return arm === undefined;
    });
  }

  /** One branch for muxes in one scope with the same selector and table. */
  private placeBranch(group: readonly Pending[]): void {
    const { selector, table } = group[0].choice;
    const slot = group.reduce((first, { value }) => commonSlot(first, value.slot), group[0].value.slot);
    const merged = group.map(({ value }) => value);
    const use = this.usage.use(selector, slot, table !== BOOLEAN);
    const branch: Branch = { kind: 'branch', selector: use, table, arms: new Map(), merged };
    slot.prelude.push(branch);

    const listed = new Set(group.flatMap(({ choice }) => [...choice.values.keys()]));
    const count = armsOf(this.words, group[0].choice);
    const rest = table === BOOLEAN ? 1 : REST;
    const set = (arm: number, target: Value, source: NodeId): void => {
      const scope = armScope(branch, arm);
      const at = scope.addSlot();
      at.item = { kind: 'set', target, source: this.usage.use(source, at) };
    };
    for (const { value, choice } of group) {
      for (const [arm, source] of choice.values) set(arm, value, source);
      if (listed.size - choice.values.size > 2) {
        slot.prelude.push({ kind: 'set', target: value, source: this.usage.use(choice.otherwise, slot) });
        continue;
      }
      for (const arm of listed) if (!choice.values.has(arm)) set(arm, value, choice.otherwise);
      if (listed.size < count) set(rest, value, choice.otherwise);
    }
  }
}

export function placeJob(job: Job, optimizations: Optimizations, odds: Odds | undefined): Scope {
  const bits = [job.words.constant(1, 0), job.words.constant(1, 1)] as const;
  const usage = new Usage(job);
  const root = buildSkeleton(job, usage, optimizations);
  new Placer(job, usage, bits, odds).placeAll();
  return root;
}
