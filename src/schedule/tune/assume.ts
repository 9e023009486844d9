// Chooses what a specialized job may take for granted: narrow words that had one value in all of some sampled
// cycles. Each costs a check, unless it follows from others or from state that the job then leaves alone.

import { armOf } from '../../lgraph/evaluate.js';
import type { NodeId } from '../../lgraph/graph.js';
import { choiceOf } from '../control/scope.js';
import { ownCost } from '../control/usage.js';
import { operandsOf, usersIn, type Job, type Resource, type Words } from '../words/word.js';
import type { Demand } from './demand.js';
import type { Profile } from './profile.js';
import type { Rows } from './rows.js';

/** Wider words are data, which is steady only by chance. */
export const MAX_CONTROL_WIDTH = 8;
/** A check runs in every cycle, so it pays only for a word that this share of the cycles needs. */
const WORTH_CHECKING = 0.6;

/** Whether each word depends on nothing but these resources. */
export function stillWords({ nodes }: Words, frozen: ReadonlySet<Resource>): boolean[] {
  const still: boolean[] = [];
  for (const node of nodes) {
    const isOwn = node.op === 'load' ? frozen.has(node.resource) : node.op !== 'call';
    still.push(isOwn && node.args.every((arg) => still[arg]));
  }
  return still;
}

class Chooser {
  private readonly words: Words;
  private readonly steady: (number | undefined)[];
  /** What it costs in each cycle to know a steady word's value, or to compute another. */
  private readonly price: number[] = [];
  private readonly provable: boolean[] = [];
  /** The operands from whose values a word's follows, where checking those is cheaper. */
  private readonly reasons = new Map<NodeId, readonly NodeId[]>();

  constructor(
    private readonly job: Job,
    profile: Profile,
    rows: Rows,
    private readonly demand: Demand,
    private readonly frozen: ReadonlySet<Resource>,
  ) {
    const words = (this.words = job.words);
    const users = usersIn(job, true);
    const still = stillWords(words, frozen);
    this.steady = words.nodes.map(({ width }, id) =>
      width <= MAX_CONTROL_WIDTH && users[id] > 0 ? profile.steadyValue(id, rows) : undefined,
    );
    const total = (ids: readonly NodeId[]): number =>
      ids.reduce((sum, id) => sum + this.price[id] / Math.max(1, users[id]), 0);
    words.nodes.forEach((node, id) => {
      this.price[id] = ownCost(node) + total(node.args);
      if (this.steady[id] === undefined) return;
      // A check runs in every cycle, and shares no branch with the rest of the job.
      const isCheckable =
        node.op !== 'mux' &&
        ![id, ...node.args].some((word) => words.nodes[word].op === 'select') &&
        (node.op === 'load' || demand.share(id) >= WORTH_CHECKING);
      this.price[id] = still[id] ? 0 : this.price[id] + 1;
      this.provable[id] = still[id] || isCheckable;
      for (const reasons of still[id] ? [] : this.explanationsOf(id)) {
        if (!reasons.every((reason) => this.provable[reason])) continue;
        if (this.provable[id] && total(reasons) > this.price[id]) continue;
        this.provable[id] = true;
        this.price[id] = total(reasons);
        this.reasons.set(id, reasons);
      }
    });
  }

  choose(): Map<NodeId, number> {
    const { job, words, steady, frozen } = this;
    const used = new Set<NodeId>([...job.calls, ...job.memoryWrites].map(({ enable }) => enable));
    const wanted = new Set<NodeId>();
    for (const action of [...job.calls, ...job.memoryWrites]) {
      if (steady[action.enable] !== 0) for (const id of operandsOf(action)) used.add(id);
    }
    for (const { site, value, held } of job.registers) {
      used.add(value);
      if (held !== undefined && frozen.has(site.resource)) used.add(held);
    }
    const assumed = new Map<NodeId, number>();
    for (let id = words.nodes.length - 1; id >= 0; id--) {
      if (!used.has(id) || words.nodes[id].op === 'const') continue;
      const isAssumed = wanted.has(id) || this.pays(id);
      if (isAssumed) assumed.set(id, steady[id] ?? 0);
      const reasons = isAssumed ? this.reasons.get(id) : undefined;
      for (const reason of reasons ?? []) wanted.add(reason);
      for (const arg of reasons ?? this.operandsLeft(id)) used.add(arg);
    }
    return assumed;
  }

  private pays(id: NodeId): boolean {
    if (!this.provable[id]) return false;
    return this.price[id] === 0 || this.demand.share(id) >= WORTH_CHECKING;
  }

  /** The operand that a mux with a steady selector picks. */
  private picked(id: NodeId): NodeId | undefined {
    const choice = choiceOf(this.words, id);
    const selector = choice && this.steady[choice.selector];
    if (!choice || selector === undefined) return undefined;
    return choice.values.get(armOf(choice.table, BigInt(selector))) ?? choice.otherwise;
  }

  private operandsLeft(id: NodeId): readonly NodeId[] {
    const { args } = this.words.nodes[id];
    const picked = this.picked(id);
    return picked !== undefined && this.pays(args[0]) ? [args[0], picked] : args;
  }

  /** The sets of steady operands that each fix a word's value. */
  private explanationsOf(id: NodeId): (readonly NodeId[])[] {
    const { op, width, args } = this.words.nodes[id];
    const { steady } = this;
    if (op === 'load' || op === 'result') return [];
    const found = [args];
    const picked = this.picked(id);
    if (picked !== undefined) found.push([args[0], picked]);
    if (op === 'mux' || op === 'select') {
      if (args.slice(1).every((arm) => steady[arm] === steady[id])) found.push(args.slice(1));
    } else if (op === 'and' || op === 'or') {
      const decisive = op === 'and' ? 0 : 2 ** width - 1;
      for (const arg of args) if (steady[arg] === decisive) found.push([arg]);
    }
    return found.filter((reasons) => reasons.every((reason) => steady[reason] !== undefined));
  }
}

export function chooseAssumptions(
  job: Job,
  profile: Profile,
  rows: Rows,
  demand: Demand,
  frozen: ReadonlySet<Resource>,
): Map<NodeId, number> {
  return new Chooser(job, profile, rows, demand, frozen).choose();
}
