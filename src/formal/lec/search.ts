// The bounded search: asks the solver for inputs that tell the designs apart, a few more cycles each time.

import { substitution, Terms, type Term } from '../formula/terms.js';
import type { Assignment } from '../formula/valuation.js';
import type { Deadline, Prover } from '../solver/prover.js';
import { cycleOf, inCycle, type Problem } from './problem.js';
import { Refuter } from './refuter.js';
import type { Trial } from './trial.js';

/** The most that cycles are unrolled to: about a gigabyte, with the copy that goes to the solver. */
export const MAX_TERMS = 1_500_000;

export class Search {
  /** No fault is 1 in this many cycles. */
  depth = 0;
  private readonly terms = new Terms();
  private readonly refuter: Refuter;
  private readonly constant: (term: Term) => Term;
  /** The faults of each cycle that has been unrolled, and the state after the last. */
  private readonly faults: Term[][] = [];
  private state: readonly Term[];

  constructor(
    private readonly problem: Problem,
    private readonly prover: Prover,
  ) {
    this.refuter = new Refuter(this.terms, prover);
    this.constant = substitution(problem.system.terms, this.terms, new Map());
    this.state = problem.first.map(this.constant);
  }

  /** Whether the formula has grown as far as it may. */
  get isFull(): boolean {
    return this.depth === this.faults.length && !this.hasRoom;
  }

  private get hasRoom(): boolean {
    return this.faults.length === 0 || this.terms.nodes.length < MAX_TERMS;
  }

  async deepen(depth: number, deadline: Deadline): Promise<Trial | undefined> {
    while (this.depth < depth && !this.isFull) {
      const aim = Math.min(depth, this.depth + 1 + (this.depth >> 2));
      while (this.faults.length < aim && this.hasRoom) {
        if (!(await this.prover.hasTime(deadline))) return undefined;
        this.unroll();
      }
      const end = Math.min(aim, this.faults.length);
      const answer = await this.refuter.refute(
        this.terms.true,
        this.faults.slice(this.depth, end).flat(),
        deadline,
      );
      if (answer === 'unknown') return undefined;
      if (answer !== 'never') return this.trialOf(answer, end);
      this.depth = end;
    }
    return undefined;
  }

  private unroll(): void {
    const { system, faults } = this.problem;
    const copy = cycleOf(system, this.terms, this.state, this.faults.length);
    this.faults.push(faults.map(copy));
    this.state = system.state.map(({ next }) => copy(next));
  }

  private trialOf({ values, words }: Assignment, length: number): Trial {
    const { system, open, rig } = this.problem;
    const valueOf = (input: Term, cycle: number): bigint =>
      values.get(inCycle(system, this.terms, input, cycle)) ?? 0n;
    return {
      words: open.flatMap((memory) =>
        [...(words.get(this.constant(memory.contents)) ?? [])]
          .filter(([address]) => address < rig.field(memory.fields[0]).depth)
          .map(([address, value]) => ({ memory, address: Number(address), value })),
      ),
      cycles: Array.from(
        { length },
        (_, cycle) => new Map(system.inputs.map(({ name, variable }) => [name, valueOf(variable, cycle)])),
      ),
    };
  }
}
