// Looks for values that make any of some goals 1: all at once while that is quick, and else one by one.

import type { Term, Terms } from '../formula/terms.js';
import type { Answer, Deadline, Prover } from '../solver/prover.js';
import { Sweeper } from './sweep.js';

/** The time for all goals at once, and for a first try at each. */
const BATCH_MS = 3000;
const QUICK_MS = 1000;

export class Refuter {
  /** Terms that are never 1. */
  private readonly proved = new Set<Term>();
  private readonly sweeper: Sweeper;
  private isHard = false;

  constructor(
    private readonly terms: Terms,
    private readonly prover: Prover,
  ) {
    this.sweeper = new Sweeper(terms, prover);
    this.proved.add(terms.false);
  }

  /** The goals that are still open. */
  open(assumption: Term, goals: readonly Term[]): Term[] {
    return [...new Set(goals)].filter((goal) => !this.proved.has(this.terms.and(assumption, goal)));
  }

  async refute(assumption: Term, goals: readonly Term[], deadline: Deadline): Promise<Answer> {
    const within = (milliseconds: number): Deadline => Math.min(deadline, performance.now() + milliseconds);
    goals = this.open(assumption, goals);
    if (!this.isHard || goals.length === 0) {
      const answer = await this.ask(assumption, goals, within(BATCH_MS));
      if (answer !== 'unknown' || !(await this.prover.hasTime(deadline))) return answer;
      this.isHard = true;
    }
    [assumption, ...goals] = await this.sweeper.sweep(
      [assumption, ...goals],
      within((deadline - performance.now()) / 2),
    );
    for (const limit of [QUICK_MS, Infinity]) {
      for (const goal of this.open(assumption, goals)) {
        const answer = await this.ask(assumption, [goal], within(limit));
        if (typeof answer === 'object') return answer;
      }
    }
    return this.open(assumption, goals).length === 0 ? 'never' : 'unknown';
  }

  private async ask(assumption: Term, goals: readonly Term[], deadline: Deadline): Promise<Answer> {
    const { terms } = this;
    const answer = await this.prover.satisfy(terms, terms.and(assumption, terms.any(goals)), deadline);
    if (answer === 'never') for (const goal of goals) this.proved.add(terms.and(assumption, goal));
    return answer;
  }
}
