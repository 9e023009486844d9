// A list of LNAST statements being written, with what the statements need to know of their surroundings.

import type { Block, Expression, Label, Statement, Variable } from '../../../lnast/tree.js';
import type { Location } from '../../../support/source.js';
import { FALSE, isConstant, ref } from '../../../lnast/build.js';
import type * as ast from '../syntax/ast.js';
import { vector, type Type } from '../types/types.js';
import type { Effort } from './effort.js';
import type { Elaboration } from './elaboration.js';
import type { Routine, Scope } from './scope.js';
import { draft, type Signal, type Unit } from './unit.js';

/**
 * - `live`: part of the design.
 * - `dead`: never runs. It is only checked, and the calls in it are not inlined.
 * - `constant`: evaluated at once, for a value that must be constant.
 * - `trial`: evaluated at once, in case a call with constant arguments has a constant value.
 */
export type Mode = 'live' | 'dead' | 'constant' | 'trial';

/** One inlined copy of a task or function. */
export interface Activation {
  readonly routine: Routine;
  readonly caller?: Activation;
  readonly depth: number;
  /** Counts the copies that the outermost call has led to. */
  readonly copies: { count: number };
  readonly label: Label;
  /** Whether the static variable of this full name has to keep its value between calls. */
  persists(name: string): boolean;
  /** While that is being found out: takes the temporary that stands for each static variable. */
  readonly probed?: Map<Variable, string>;
}

/** The clock of a concurrent assertion or of `$past`. */
export interface Clock {
  readonly scope: Scope;
  readonly event: ast.EventControl;
}

export interface Surroundings {
  readonly design: Elaboration;
  readonly unit: Unit;
  readonly mode: Mode;
  /** It is logic: it runs whenever what it reads changes. */
  readonly combinational: boolean;
  /** Shared by all the code of one block. */
  readonly process: { forks: boolean; waits: boolean };
  readonly activation?: Activation;
  /** Where `return` puts its value. */
  readonly result?: Signal;
  readonly loop?: { readonly exit: Label; readonly next: Label };
  /** The blocks around it, up to the nearest fork. */
  readonly enclosing: readonly Label[];
  readonly inFork?: boolean;
  /** It is in an `initial` block, and in no loop. */
  readonly runsOnce?: boolean;
  readonly clock?: Clock;
}

export class Code {
  readonly body: Statement[] = [];
  /** Nothing that is added now can be reached. */
  closed = false;

  constructor(readonly around: Surroundings) {}

  /** The code of a new block. */
  static start(scope: Pick<Scope, 'design' | 'unit'>, mode: Mode = 'live', combinational = false): Code {
    const { design, unit } = scope;
    return new Code({
      design,
      unit,
      mode,
      combinational,
      process: { forks: false, waits: false },
      enclosing: [],
    });
  }

  get design(): Elaboration {
    return this.around.design;
  }

  get unit(): Unit {
    return this.around.unit;
  }

  get effort(): Effort {
    return this.unit.effort;
  }

  get live(): boolean {
    return this.around.mode === 'live';
  }

  get evaluated(): boolean {
    return this.around.mode === 'constant' || this.around.mode === 'trial';
  }

  /** The code for a branch or a loop's body. */
  nested(changes?: Partial<Surroundings>): Code {
    return new Code(changes ? { ...this.around, ...changes } : this.around);
  }

  dead(): Code {
    return this.nested({ mode: 'dead', process: { forks: false, waits: false } });
  }

  push(statement: Statement): void {
    this.body.push(statement);
    if (statement.kind === 'exit') this.closed = true;
  }

  append(statements: readonly Statement[]): void {
    for (const statement of statements) this.push(statement);
  }

  temporary(hint: string, type: Type, loc?: Location): Variable {
    if (!this.live) return draft(hint, type, 'temporary', loc);
    const variable = this.unit.add(draft(this.unit.fresh(hint), type, 'temporary', loc));
    if (this.around.runsOnce) this.unit.declaredOnce.add(variable);
    return variable;
  }

  /** Makes it both a reader and a writer of a variable, and changes nothing. */
  touch(variable: Variable): void {
    const index = variable.dimensions.length > 0 ? FALSE : undefined;
    this.push({
      kind: 'assign',
      target: { variable, index, width: variable.width },
      value: ref(variable, index),
    });
  }

  set(variable: Variable, value: Expression, loc?: Location): void {
    this.push({ kind: 'assign', target: { variable, width: variable.width }, value, loc });
  }

  /** The value as it is now, whatever is assigned later. */
  hold(value: Expression): Expression {
    if (isConstant(value)) return value;
    const held = this.temporary('held', vector(value.width));
    this.set(held, value);
    return ref(held);
  }

  when(
    condition: Expression,
    body: readonly Statement[],
    otherwise: readonly Statement[] = [],
    loc?: Location,
  ): void {
    if (condition.op === 'const') this.append(condition.value === 1n ? body : otherwise);
    else if (body.length + otherwise.length > 0)
      this.push({ kind: 'if', branches: [{ condition, body }], otherwise, loc });
  }

  /** Adds the code to its unit as a block. */
  commit(runs: Block['runs'], loc: Location | undefined): void {
    if (this.live) this.unit.items.push({ kind: 'block', runs, body: this.body, loc });
  }

  warn(loc: Location, message: string): void {
    if (this.around.mode !== 'dead') this.design.warn(loc, message);
  }
}
