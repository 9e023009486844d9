// Asks a solver whether a term can be 1, within a time limit, and checks the values that it gives.

import { setImmediate } from 'node:timers/promises';
import { SluiceError } from '../../support/diagnostics.js';
import { primitives } from '../formula/primitives.js';
import { assertion, sortOf } from '../formula/smtlib.js';
import { Terms, type Term } from '../formula/terms.js';
import { emptyAssignment, valuate, wordsOf, type Assignment } from '../formula/valuation.js';
import { abstracted } from './abstraction.js';
import { EmbeddedSolver } from './embedded.js';
import { InstalledSolver } from './installed.js';
import { valuesIn, type Solver } from './solver.js';

export type Answer = Assignment | 'never' | 'unknown';

/** A point in real time, as `performance.now()` counts it. */
export type Deadline = number;

/** About the longest delay that a timer takes. */
const MAX_MS = 2 ** 31 - 2 ** 20;

function millisecondsTo(deadline: Deadline): number {
  return Math.min(Math.max(Math.ceil(deadline - performance.now()), 1), MAX_MS);
}

/** One use of an array, or of a function on reals. */
interface Application {
  readonly argument: Term;
  readonly fresh: Term;
  readonly value: Term;
}

/**
 * A goal in bit vectors alone, on which solvers are much faster than on arrays. Each load gets a new variable,
 * unless its address is that of an earlier load (Ackermann's reduction). A function on reals is treated as an array
 * with unknown contents.
 */
class Flattened {
  readonly terms = new Terms();
  readonly goal: Term;
  private readonly copy: (term: Term) => Term;
  private readonly applications = new Map<Term | string, Application[]>();
  private count = 0;

  constructor(
    private readonly source: Terms,
    private readonly sourceGoal: Term,
  ) {
    this.copy = primitives(source, this.terms, (node, args) => {
      if (node.op !== 'real') return this.apply(node.args[0], args[1], node.width);
      const argument = this.terms.concat(args);
      return this.apply(`${node.fn} ${this.terms.width(argument)} ${node.width}`, argument, node.width);
    });
    this.goal = this.copy(sourceGoal);
  }

  /** In the source's terms. */
  assignment(printed: ReadonlyMap<string, bigint>): Assignment {
    const { terms, source } = this;
    const given = (_: number, variable: Term): bigint => printed.get(`v${variable}`) ?? 0n;
    const uses = [...this.applications.values()].flat().flatMap(({ argument, value }) => [argument, value]);
    const values = valuate(terms, terms.cone(uses), emptyAssignment(), given);
    const assignment = emptyAssignment();
    for (const term of source.cone([this.sourceGoal])) {
      if (source.nodes[term].op !== 'variable') continue;
      if (source.addressWidth(term) === undefined) assignment.values.set(term, given(0, this.copy(term)));
      for (const { argument, value } of this.applications.get(term) ?? [])
        wordsOf(assignment, term).set(values[argument], values[value]);
    }
    return assignment;
  }

  private apply(key: Term | string, argument: Term, width: number): Term {
    const { terms } = this;
    const earlier = this.applications.get(key) ?? [];
    const same = earlier.find((use) => use.argument === argument);
    if (same) return same.value;
    const fresh = terms.variable(`$word ${this.count++}`, width);
    const value = earlier.reduceRight(
      (rest, use) => terms.mux(terms.binary('eq', use.argument, argument), use.fresh, rest),
      fresh,
    );
    earlier.push({ argument, fresh, value });
    this.applications.set(key, earlier);
    return value;
  }
}

export class Prover {
  /** An answer was of no use, because it gave a function on reals a value that it does not have. */
  metReals = false;
  private readonly solver: Solver;
  /** Ends a query whatever the solver is doing. */
  private readonly stopper = new AbortController();
  private readonly stop = (): void => this.stopper.abort();
  private readonly timer: NodeJS.Timeout;

  /** No query goes on past `end`. */
  constructor(
    private readonly name: string,
    private readonly signal: AbortSignal,
    end: Deadline = Infinity,
  ) {
    this.solver = name === 'embedded' ? new EmbeddedSolver() : new InstalledSolver(name);
    this.timer = setTimeout(this.stop, millisecondsTo(end)).unref();
    signal.addEventListener('abort', this.stop);
  }

  /** Also lets a signal be handled. */
  async hasTime(deadline: Deadline): Promise<boolean> {
    await setImmediate();
    return !this.signal.aborted && performance.now() < deadline;
  }

  /** Values that make the goal 1. */
  async satisfy(source: Terms, sourceGoal: Term, deadline: Deadline): Promise<Answer> {
    if (sourceGoal === source.false) return 'never';
    if (sourceGoal === source.true) return emptyAssignment();
    if (!(await this.hasTime(deadline))) return 'unknown';
    const flat = new Flattened(source, sourceGoal);
    const cone = source.cone([sourceGoal]);
    const abstract = abstracted(flat.terms, flat.goal);
    const halfway = (performance.now() + deadline) / 2;
    const guess = abstract === undefined ? 'unknown' : await this.solve(flat, abstract, halfway);
    const fits = (assignment: Assignment): boolean => valuate(source, cone, assignment)[sourceGoal] === 1n;
    if (guess === 'never' || (guess !== 'unknown' && fits(guess))) return guess;
    const answer = await this.solve(flat, flat.goal, deadline);
    if (typeof answer === 'string' || fits(answer)) return answer;
    if (!cone.some((term) => source.nodes[term].op === 'real'))
      throw this.fault('its values do not fit the formula');
    this.metReals = true;
    return 'unknown';
  }

  close(): void {
    clearTimeout(this.timer);
    this.signal.removeEventListener('abort', this.stop);
    this.solver.close?.();
  }

  private async solve(flat: Flattened, goal: Term, deadline: Deadline): Promise<Answer> {
    if (!(await this.hasTime(deadline))) return 'unknown';
    const output = await this.ask(flat.terms, goal, deadline);
    const verdict = /^\s*(unsat|sat|unknown|timeout)\s/.exec(output)?.[1];
    if (verdict === undefined && output !== '' && !/cancel|memory/i.test(output))
      throw this.fault(output.trim());
    if (verdict === 'sat') return flat.assignment(valuesIn(output));
    return verdict === 'unsat' ? 'never' : 'unknown';
  }

  private ask(terms: Terms, goal: Term, deadline: Deadline): Promise<string> | string {
    if (goal === terms.false) return 'unsat\n';
    const variables = terms.cone([goal]).filter((term) => terms.nodes[term].op === 'variable');
    const name = (variable: Term): string => `v${variable}`;
    const text =
      variables
        .map((variable) => `(declare-fun ${name(variable)} () ${sortOf(terms, variable)})\n`)
        .join('') + assertion(terms, [goal], name, (nameOf) => `(= ${nameOf(goal)} #b1)`);
    return this.solver.run(
      { text, variables: variables.map(name) },
      millisecondsTo(deadline),
      this.stopper.signal,
    );
  }

  private fault(detail: string): Error {
    return new SluiceError(`error: the solver '${this.name}' failed: ${detail.split('\n')[0].slice(0, 200)}`);
  }
}
