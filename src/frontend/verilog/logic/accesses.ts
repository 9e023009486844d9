// What a piece of LNAST reads and writes.

import type { Body, Expression, Statement, Target, Variable } from '../../../lnast/tree.js';
import { ones } from '../../../support/bits.js';
import { valueOf } from '../../../lnast/build.js';

export function bodiesOf(statement: Statement): readonly Body[] {
  switch (statement.kind) {
    case 'if':
      return [...statement.branches.map((branch) => branch.body), statement.otherwise];
    case 'case':
      return statement.arms;
    case 'fork':
      return statement.branches;
    default:
      return 'body' in statement ? [statement.body] : [];
  }
}

/** The expressions of a statement itself, not those of the statements in it. */
function expressionsOf(statement: Statement): readonly (Expression | undefined)[] {
  switch (statement.kind) {
    case 'assign':
      return [statement.value, statement.target.index, statement.target.offset];
    case 'defer':
      return [statement.value, statement.target.index, statement.target.offset, statement.delay];
    case 'if':
      return statement.branches.map((branch) => branch.condition);
    case 'case':
      return [statement.selector];
    case 'while':
      return [statement.condition];
    case 'repeat':
      return [statement.count];
    case 'delay':
      return [statement.ticks];
    case 'wait':
      return statement.triggers.map((trigger) => trigger.signal);
    case 'call':
      return statement.call.args.map((arg) => (arg.kind === 'value' ? arg.value : undefined));
    default:
      return [];
  }
}

/** The references to variables and to the time in some expressions. */
export function leavesOf(roots: readonly (Expression | undefined)[]): Expression[] {
  const seen = new Set(roots.filter((root) => root !== undefined));
  for (const node of seen) for (const arg of node.args) seen.add(arg);
  return [...seen].filter((node) => node.op === 'ref' || node.op === 'time');
}

export function variablesIn(roots: readonly (Expression | undefined)[]): Variable[] {
  return leavesOf(roots).flatMap((leaf) => (leaf.op === 'ref' ? [leaf.variable] : []));
}

export function statementsIn(body: Body, all: Statement[] = []): Statement[] {
  for (const statement of body) {
    all.push(statement);
    for (const inner of bodiesOf(statement)) statementsIn(inner, all);
  }
  return all;
}

export function readsIn(body: Body): Expression[] {
  return leavesOf(statementsIn(body).flatMap(expressionsOf));
}

/** The bits of each variable that are assigned on every path to some point. */
type Assigned = Map<Variable, bigint>;

/** Nothing stands for a point that is never reached. */
function meet(paths: readonly (Assigned | undefined)[]): Assigned | undefined {
  const [first, ...others] = paths.filter((path) => path !== undefined);
  for (const other of others)
    for (const [variable, mask] of first) first.set(variable, mask & (other.get(variable) ?? 0n));
  return first;
}

/**
 * Finds the variables whose value from before a body ran can matter in it. It takes a designer's word in two
 * ways: a `case` lists all the values that occur, and a loop that assigns parts of a variable assigns all of it.
 */
export class Exposure {
  readonly exposed = new Set<Variable>();
  /** The targets of non-blocking assignments. */
  readonly outliving = new Set<Variable>();
  readonly written = new Set<Variable>();
  private readonly exits = new Map<object, Assigned[]>();
  private loops = 0;

  /** `results` are read once the body has ended. */
  constructor(body: Body, results: readonly Variable[] = []) {
    const assigned = this.run(body, new Map());
    if (assigned) this.read(results, assigned);
  }

  private read(variables: readonly Variable[], assigned: Assigned): void {
    for (const variable of variables)
      if (assigned.get(variable) !== ones(variable.width)) this.exposed.add(variable);
  }

  private write({ variable, index, offset, width }: Target, assigned: Assigned): void {
    this.written.add(variable);
    const shift = offset ? valueOf(offset) : 0n;
    if (!index && shift !== undefined && shift < variable.width) {
      assigned.set(
        variable,
        (assigned.get(variable) ?? 0n) | ((ones(width) << shift) & ones(variable.width)),
      );
    } else if (this.loops > 0) assigned.set(variable, ones(variable.width));
  }

  private run(body: Body, start: Assigned): Assigned | undefined {
    let assigned: Assigned | undefined = start;
    for (const statement of body) assigned &&= this.step(statement, assigned);
    return assigned;
  }

  private step(statement: Statement, assigned: Assigned): Assigned | undefined {
    this.read(variablesIn(expressionsOf(statement)), assigned);
    const branch = (body: Body): Assigned | undefined => this.run(body, new Map(assigned));
    switch (statement.kind) {
      case 'assign':
        this.write(statement.target, assigned);
        return assigned;
      case 'call':
        for (const arg of statement.call.args) {
          if (arg.kind !== 'variable' && arg.kind !== 'memory') continue;
          this.read([arg.place], assigned);
          this.written.add(arg.place);
        }
        if (statement.call.result)
          this.write(
            { variable: statement.call.result.place, width: statement.call.result.place.width },
            assigned,
          );
        return assigned;
      case 'if':
        return meet(bodiesOf(statement).map(branch));
      case 'case':
        return meet(
          statement.arms
            .filter((arm, at) => arm.length > 0 || at === 0 || at < statement.table.labels.length)
            .map(branch),
        );
      case 'while':
      case 'repeat': {
        this.loops++;
        const after = branch(statement.body);
        this.loops--;
        return after ?? assigned;
      }
      case 'block':
        this.exits.set(statement.label, []);
        return meet([this.run(statement.body, assigned), ...(this.exits.get(statement.label) ?? [])]);
      case 'exit':
        this.exits.get(statement.label)?.push(assigned);
        return undefined;
      default:
        this.outlive(statement);
        return assigned;
    }
  }

  /** What a fork, a wait or a non-blocking assignment touches must still be there later. */
  private outlive(statement: Statement): void {
    if (statement.kind === 'wait') this.read(variablesIn(expressionsOf(statement)), new Map());
    if (statement.kind === 'fork') for (const body of statement.branches) this.run(body, new Map());
    if (statement.kind !== 'defer') return;
    this.outliving.add(statement.target.variable);
    this.written.add(statement.target.variable);
  }
}
