// In which of a profile's cycles each word is needed, given that a mux needs only the arm that it picks.

import type { NodeId } from '../../lgraph/graph.js';
import { choiceOf } from '../control/scope.js';
import { ownCost } from '../control/usage.js';
import { operandsOf, type Job } from '../words/word.js';
import type { Profile } from './profile.js';
import { addRows, both, countOf, noRows, without, type Rows } from './rows.js';

/** Several words share one jump, as a rule. */
const SWITCH_COST = 2;

export class Demand {
  /** Nothing for a word that the job does not use at all. */
  readonly rows: (Rows | undefined)[];
  private readonly total: number;
  private stores = 0;

  constructor(
    private readonly job: Job,
    private readonly profile: Profile,
    within: Rows,
  ) {
    const { nodes } = job.words;
    this.rows = new Array<Rows | undefined>(nodes.length).fill(undefined);
    this.total = Math.max(1, countOf(within));
    if (job.guard) this.need(job.guard.fails, within);
    for (const { value, held } of job.registers) {
      this.need(value, within);
      const changes = held === undefined ? undefined : profile.differences(value, held);
      this.stores += nodes[value].op === 'mux' && changes ? countOf(changes, within) : this.total;
    }
    for (const action of [...job.calls, ...job.memoryWrites]) {
      const enabled = both(within, profile.truth(action.enable) ?? within);
      for (const id of operandsOf(action)) this.need(id, id === action.enable ? within : enabled);
    }
    for (let id = nodes.length - 1; id >= 0; id--) {
      const rows = this.rows[id];
      if (rows) this.passOn(id, rows);
    }
  }

  /** The share of the cycles that need a word. */
  share(id: NodeId): number {
    const rows = this.rows[id];
    return rows ? countOf(rows) / this.total : 0;
  }

  /** The operations that a word takes in a mean cycle. */
  work(id: NodeId): number {
    const node = this.job.words.nodes[id];
    return this.share(id) * (node.op === 'select' ? SWITCH_COST : ownCost(node));
  }

  /** The operations in a mean cycle. */
  cost(): number {
    const { nodes } = this.job.words;
    return nodes.reduce((sum, _, id) => sum + this.work(id), this.stores / this.total);
  }

  private need(id: NodeId, rows: Rows): void {
    addRows((this.rows[id] ??= noRows(this.profile.count)), rows);
  }

  private passOn(id: NodeId, rows: Rows): void {
    const { words } = this.job;
    const { op, args } = words.nodes[id];
    const truth = op === 'mux' ? this.profile.truth(args[0]) : undefined;
    const choice = op === 'select' ? choiceOf(words, id) : undefined;
    const arms = choice && this.profile.rowsByArm(choice);
    if (truth) {
      this.need(args[0], rows);
      this.need(args[1], both(rows, truth));
      this.need(args[2], without(rows, truth));
    } else if (choice && arms) {
      this.need(choice.selector, rows);
      let rest = rows;
      for (const [arm, value] of choice.values) {
        this.need(value, both(rows, arms[arm]));
        rest = without(rest, arms[arm]);
      }
      this.need(choice.otherwise, rest);
    } else for (const arg of args) this.need(arg, rows);
  }
}
