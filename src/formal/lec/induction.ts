// k-induction, strengthened by as much of a guessed correspondence as is itself inductive (van Eijk's method).
//
// The claim about a cycle is that the classes hold at its start and that no fault is 1 in it. It is shown for the
// first k cycles, and then for any cycle that comes after k of which it is true. Where only the classes fail, they are
// split and the question is asked again. That weakens the claim, so what was shown of the first cycles stands.

import { Random } from '../formula/random.js';
import { substitution, Terms, type Term } from '../formula/terms.js';
import { emptyAssignment, valuate, type Assignment, type Choose } from '../formula/valuation.js';
import type { Deadline, Prover } from '../solver/prover.js';
import type { Classes } from './classes.js';
import { cycleOf, inCycle, type Problem } from './problem.js';
import { Refuter } from './refuter.js';

/** Some cycles in which the claim is assumed, and what must follow. */
interface Step {
  readonly assumption: Term;
  /** In the last of the cycles. */
  readonly faults: readonly Term[];
  /** Where the classes fail after it. */
  readonly splits: readonly Term[];
  /** The terms of the classes after it. A memory has its word at an address that is a variable. */
  readonly after: ReadonlyMap<Term, Term>;
}

/** Random values are tried until so many in a row have shown nothing new: about the cost of asking the solver. */
function fruitlessTries(terms: number): number {
  return 12 + Math.min(terms / 8, 1_000_000 / terms);
}

const MAX_SEEDS = 8;
/** In eighths: how many variables keep the values of a seed. */
const KEPT = [0, 4, 7, 8];
const NARROW_BITS = 8;
/** Past this many terms, those of earlier steps are dropped. */
const MAX_TERMS = 500_000;

export class Induction {
  private terms = new Terms();
  private refuter: Refuter;
  /** Values that met an assumption. Most random ones do not, so new ones are variations of these. */
  private seeds: Assignment[];
  private readonly random = new Random();
  /** The cycles of the step at hand. Below k it starts from the first state. */
  private length = 1;

  constructor(
    private readonly problem: Problem,
    private readonly prover: Prover,
    private readonly classes: Classes,
    private readonly k: number,
  ) {
    this.refuter = new Refuter(this.terms, prover);
    this.seeds = [this.firstState()];
  }

  /** After `unknown` it can be called again. `failed` says nothing about the designs. */
  async attempt(deadline: Deadline): Promise<'proved' | 'failed' | 'unknown'> {
    while (this.length <= this.k) {
      if (!(await this.prover.hasTime(deadline))) return 'unknown';
      if (this.terms.nodes.length > MAX_TERMS) this.startAfresh();
      const step = this.unroll();
      const goals = this.refuter.open(step.assumption, [...step.faults, ...step.splits]);
      let outcome = goals.length === 0 ? 'nothing' : await this.explore(step, undefined, deadline);
      if (outcome === 'nothing') {
        const answer = await this.refuter.refute(step.assumption, goals, deadline);
        if (answer === 'unknown') return answer;
        if (answer === 'never') this.length++;
        else outcome = await this.explore(step, answer, deadline);
      }
      if (outcome === 'fault') return 'failed';
    }
    return 'proved';
  }

  private startAfresh(): void {
    this.terms = new Terms();
    this.refuter = new Refuter(this.terms, this.prover);
    this.seeds = [this.firstState()];
  }

  private firstState(): Assignment {
    const { system } = this.problem;
    const values = system.state.map(
      ({ variable, first }) =>
        [inCycle(system, this.terms, variable, 0), system.terms.value(first) ?? 0n] as const,
    );
    return { values: new Map(values), words: new Map() };
  }

  private unroll(): Step {
    const { terms, classes } = this;
    const { system, first, faults } = this.problem;
    let state =
      this.length < this.k
        ? first.map(substitution(system.terms, terms, new Map()))
        : system.state.map(({ variable }) => inCycle(system, terms, variable, 0));
    const indices = new Map(system.state.map(({ variable }, index) => [variable, index]));
    const broken: Term[] = [];
    let lastFaults: Term[] = [];
    for (let cycle = 0; cycle < this.length; cycle++) {
      // Followers are replaced by their leaders, so that logic which they feed alike becomes the same term.
      const reduced = [...state];
      const actual = cycleOf(system, terms, state, cycle);
      for (const [term, { value, fails }] of classes.claims(terms, actual)) {
        const index = indices.get(term);
        if (index === undefined) continue;
        reduced[index] = value;
        if (cycle > 0) broken.push(fails);
      }
      for (const [memory, leader] of classes.leaders())
        reduced[indices.get(memory) as number] = actual(leader);
      const copy = cycleOf(system, terms, reduced, cycle);
      for (const { fails } of classes.claims(terms, copy).values()) broken.push(fails);
      broken.push(terms.any(lastFaults));
      lastFaults = faults.map(copy);
      state = system.state.map(({ next }) => copy(next));
    }

    const copy = cycleOf(system, terms, state, this.length);
    const wordOf = (memory: Term): Term => {
      const width = system.terms.addressWidth(memory) as number;
      return terms.load(copy(memory), terms.variable(`$address${width}`, width));
    };
    const splits = [
      ...[...classes.claims(terms, copy).values()].map(({ fails }) => fails),
      ...[...classes.leaders()].flatMap(([memory, leader]) =>
        copy(memory) === copy(leader) ? [] : [terms.differs(wordOf(memory), wordOf(leader))],
      ),
    ];
    const after = new Map([
      ...classes.words().map((term) => [term, copy(term)] as const),
      ...classes.arrays().map((memory) => [memory, wordOf(memory)] as const),
    ]);
    return { assumption: terms.not(terms.any(broken)), faults: lastFaults, splits, after };
  }

  /** Evaluates the step on the solver's values, if there are any, and on random ones, and splits the classes. */
  private async explore(
    step: Step,
    given: Assignment | undefined,
    deadline: Deadline,
  ): Promise<'fault' | 'split' | 'nothing'> {
    const { terms } = this;
    const cone = terms.cone([step.assumption, ...step.faults, ...step.after.values()]);
    let outcome: 'split' | 'nothing' = 'nothing';
    for (let tries = 0; tries < fruitlessTries(cone.length); tries++) {
      const assignment = given ?? emptyAssignment();
      const values = valuate(terms, cone, assignment, given ? this.random.value : this.variation());
      given = undefined;
      if (values[step.assumption] === 1n) {
        if (step.faults.some((fault) => values[fault] === 1n)) return 'fault';
        const after = (term: Term): bigint => values[step.after.get(term) as Term];
        if (this.classes.refine(after, after)) {
          [outcome, tries] = ['split', 0];
          this.seeds = [assignment, ...this.seeds].slice(0, MAX_SEEDS);
        }
      }
      if (!(await this.prover.hasTime(deadline))) break;
    }
    return outcome;
  }

  private variation(): Choose {
    const { random, seeds } = this;
    const seed = seeds.at(random.below(seeds.length + 1));
    const [narrow, wide] = [0, 1].map(() => KEPT[random.below(KEPT.length)]);
    return (width, variable, address) => {
      const old =
        address === undefined ? seed?.values.get(variable) : seed?.words.get(variable)?.get(address);
      return old !== undefined && random.below(8) < (width <= NARROW_BITS ? narrow : wide)
        ? old
        : random.value(width);
    };
  }
}
