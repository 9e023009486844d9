// One run of the code of a file, function or block.

import type { Location } from '../../../support/source.js';
import { TRUE } from '../../../lnast/build.js';
import { Cell, type Flow } from '../logic/flow.js';
import type { Holder, Site } from '../logic/holder.js';
import type { Domain, Netlist } from '../logic/netlist.js';
import type { Command, Declaration, Expression, Statement } from '../syntax/ast.js';
import { booleanOf } from '../values/compare.js';
import { literal } from '../values/integers.js';
import { expectValue, NEVER, type Fact, type Integer, type Value } from '../values/value.js';
import { Scope, type Place } from './scope.js';
import type { Progress, Unit } from './unit.js';

/** What the parts of the evaluator call on each other. */
export interface Interpreter {
  readonly progress: Progress;
  evaluate(context: Context, expression: Expression): Value;
  execute(context: Context, statement: Statement): Value;
  /** The definitions of a file, as a tuple. */
  importFile(name: Value, from: Location): Value;
  /** The path of a file that a source file names. */
  findFile(name: Value, from: Location): string;
}

/** Takes the statements that only the body of a stage or pipe may have. */
export interface BlockBody {
  declare(context: Context, declaration: Declaration): void;
  connect(context: Context, command: Command): void;
}

export interface Setting {
  readonly routine: 'file' | 'fun' | 'proc' | 'block';
  readonly unit: Unit;
  readonly domain: Domain;
  readonly closers: (() => void)[];
  /** Starts the names of its nets and registers. */
  readonly prefix?: string;
  /** All of its variables are `debug`. */
  readonly isDebug?: boolean;
  /** The code runs at compile time, outside any module. */
  readonly isStatic?: boolean;
  readonly body?: BlockBody;
}

export class Context implements Site {
  /** The innermost scope, and that of the whole routine. */
  scope: Scope;
  readonly home: Scope;
  /** That no `ret` has run. It is 1 at the start of each statement, and after each operand. */
  readonly isRunning = new Cell('ret', literal(1));
  readonly result = new Cell('the result', undefined, 'any');
  isResultTainted = false;
  readonly progress: Progress;
  readonly unit: Unit;
  readonly netlist: Netlist;
  readonly flow: Flow;
  readonly domain: Domain;
  readonly closers: (() => void)[];

  constructor(
    readonly interpreter: Interpreter,
    outer: Scope | undefined,
    readonly setting: Setting,
  ) {
    this.scope = this.home = new Scope(outer, true);
    this.progress = interpreter.progress;
    ({ unit: this.unit, domain: this.domain, closers: this.closers } = setting);
    ({ netlist: this.netlist, flow: this.flow } = setting.unit);
  }

  /** May give no value. */
  evaluate(expression: Expression): Value {
    const outer = this.progress.enter(expression.loc);
    const value = this.interpreter.evaluate(this, expression);
    this.progress.leave(outer);
    return value;
  }

  /** Evaluates an expression, and reports at its place what `check` finds wrong with the value. */
  value(expression: Expression): Value;
  value<Result>(expression: Expression, check: (value: Value) => Result): Result;
  value(expression: Expression, check: (value: Value) => unknown = (value): Value => value): unknown {
    const outer = this.progress.enter(expression.loc);
    const result = check(expectValue(this.interpreter.evaluate(this, expression)));
    this.progress.leave(outer);
    // A branch of the expression may have returned, and the rest of its statement is not for that path.
    this.goesOn();
    return result;
  }

  condition(expression: Expression): Integer {
    return this.value(expression, booleanOf);
  }

  at<Result>(loc: Location, work: () => Result): Result {
    const outer = this.progress.enter(loc);
    const result = work();
    this.progress.leave(outer);
    return result;
  }

  /** Runs code in a new scope, and then joins the paths that a `ret` in it opened. */
  scoped(work: () => Value): Value {
    const { scope, flow } = this;
    const { depth } = flow;
    const inner = (this.scope = new Scope(scope));
    const value = work();
    inner.close();
    this.scope = scope;
    return flow.ascend(depth, value);
  }

  /** After a statement or operand: goes on along the path that has not returned, if there is one. */
  goesOn(): boolean {
    const running = this.isRunning.value as Integer;
    if (running.min === running.max) return running.min === 1n;
    this.flow.descend(running.node, [], {
      writes: new Map([[this.isRunning, literal(0)]]),
      ok: TRUE,
      value: NEVER,
    });
    this.flow.set(this.isRunning, literal(1));
    return true;
  }

  /**
   * What a branch may assume. In a `proc`, nothing: a value computed under a condition may be delayed into
   * a cycle in which the condition does not hold.
   */
  factsOf(test: Integer, holds: boolean): readonly Fact[] {
    return (this.setting.routine !== 'proc' && test.implies?.[holds ? 0 : 1]) || [];
  }

  placeOf(holder: Holder, attributes = new Map<string, Value>()): Place {
    const debug = attributes.get('debug');
    const isDebug = this.setting.isDebug === true || (debug?.kind === 'integer' && debug.max > 0n);
    return { holder, steps: [], unit: this.unit, attributes, isDebug };
  }

  useLogic(): void {
    this.unit.logicAt ??= this.progress.loc;
  }
}
