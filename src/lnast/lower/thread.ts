// Lowers the statements of one process: an instruction for each, with jumps for control flow.

import type { CodeRange, NodeId, Trigger } from '../../lgraph/graph.js';
import { errorAt } from '../../support/diagnostics.js';
import { listIn } from '../../support/lists.js';
import type { Block, Body, Call, Expression, Label, Variable } from '../tree.js';
import { Code, type Jumps } from './code.js';
import type { Expressions } from './expressions.js';
import type { Nets } from './nets.js';
import { patchOf, widened, type Patch } from './patches.js';
import type { Places } from './places.js';
import { drivesAsNet } from './plan.js';
import type { Samples } from './samples.js';
import {
  StatementLowering,
  type Assignment,
  type Loop,
  type StatementOf,
  type ThreadControl,
} from './statements.js';
import { endsSimulation, placesOf } from './usage.js';

/** The width of the count of a `wait`. */
const COUNT_WIDTH = 32;

/** What the threads of one block share. */
export interface Context {
  readonly block: Block;
  readonly places: Places;
  readonly nets: Nets;
  readonly samples: Samples;
  /** For operands, and for the signals of triggers. */
  readonly operands: Expressions;
  readonly signals: Expressions;
  /** The code of a label's blocks. Complete once the module's processes are. */
  rangesOf(label: Label): CodeRange[];
  /** Lowers a branch of a fork, and gives its process. */
  fork(body: Body): number;
}

export class Thread extends StatementLowering {
  readonly code: Code;
  hasVariables = false;
  /** Jumps past the last instruction. */
  readonly ends: Jumps = [];
  private readonly exits = new Map<Label, Jumps>();

  constructor(
    private readonly context: Context,
    private readonly process: number,
  ) {
    super(context.places.logic);
    this.code = new Code(this.logic);
  }

  body(body: Body): void {
    for (const statement of body) this.statement(statement);
  }

  protected control(statement: ThreadControl): void {
    const { code, context } = this;
    switch (statement.kind) {
      case 'disable':
        return code.emit({ kind: 'disable', ranges: context.rangesOf(statement.label) });
      case 'delay':
        return code.emit({ kind: 'delay', ticks: context.operands.lower(statement.ticks) });
      case 'postpone':
        return code.emit({ kind: 'postpone' });
      case 'wait':
        return code.emit({ kind: 'wait', triggers: this.triggers(statement.triggers) });
      case 'fork':
        return code.emit({
          kind: 'fork',
          branches: statement.branches.map(context.fork),
          join: statement.join,
        });
      case 'children':
        return code.emit({ kind: 'children', action: statement.action });
    }
  }

  private triggers(triggers: readonly Trigger<Expression>[]): Trigger[] {
    return triggers.map((trigger) => ({ ...trigger, signal: this.context.signals.lower(trigger.signal) }));
  }

  protected assign(statement: Assignment): void {
    const { block, nets, operands } = this.context;
    const patch = patchOf(this.logic, operands, statement.target, statement.value);
    if (!patch) return;
    const { variable, index } = patch;
    const delay = statement.kind === 'defer' ? operands.optional(statement.delay) : undefined;
    const kind =
      statement.kind === 'defer' ? ({ kind: 'defer', delay } as const) : ({ kind: 'write' } as const);
    if (drivesAsNet(block, variable))
      return this.code.emit({ ...kind, storage: this.driverOf(patch), value: patch.value });
    nets.claim(patch, block);
    this.code.emit({
      ...kind,
      storage: this.written(variable),
      address: index,
      ...widened(this.logic, patch),
    });
  }

  /** A register of its own for one driver of a net, which may have others. */
  private driverOf({ variable, index, from, value }: Patch): number {
    const { block, places, nets } = this.context;
    const element = index === undefined ? 0n : this.logic.value(index);
    if (element === undefined)
      throw errorAt(block.loc, `a driver of '${variable.name}' needs a constant index`);
    const storage = places.addRegister(`${variable.name}$driver`, this.logic.width(value));
    nets.drive(variable, Number(element), { from, value: places.readStorage(storage), source: block });
    return storage;
  }

  private written(variable: Variable): number {
    this.hasVariables ||= variable.kind === 'temporary';
    return this.context.places.storageOf(variable);
  }

  protected call(call: Call): void {
    const { block, places, nets, samples, operands } = this.context;
    // A task sees only storage, so bits that are driven like a net are copied there first.
    for (const variable of placesOf(call)) {
      places.wires.get(variable)?.forEach((_, element) => {
        const address = places.addressOf(variable, element);
        const value = samples.view(variable, element);
        this.code.emit({ kind: 'write', storage: places.storageOf(variable), address, value });
      });
    }
    for (const variable of [...placesOf(call), ...(call.result ? [call.result.place] : [])]) {
      nets.claimAll(variable, block);
    }
    this.code.emit({ kind: 'call', call: operands.call(call, (variable) => this.written(variable)) });
    if (endsSimulation(call)) this.code.jump(this.ends);
  }

  protected conditional({ branches, otherwise }: StatementOf<'if'>): void {
    const { code } = this;
    const done: Jumps = [];
    branches.forEach(({ condition, body }, index) => {
      const skip = code.jump([], this.context.operands.lower(condition));
      this.body(body);
      if (index < branches.length - 1 || otherwise.length > 0) code.jump(done);
      code.land(skip);
    });
    this.body(otherwise);
    code.land(done);
  }

  protected multiway({ selector, table, arms }: StatementOf<'case'>): void {
    const { code } = this;
    const entries = code.dispatch(this.context.operands.lower(selector), table);
    const done: Jumps = [];
    arms.forEach((body, arm) => {
      code.land(entries.get(arm) ?? []);
      this.body(body);
      if (arm < arms.length - 1) code.jump(done);
    });
    code.land(done);
  }

  protected loop(statement: Loop): void {
    const { operands } = this.context;
    if (statement.kind === 'repeat') this.repeat(operands.lower(statement.count), statement.body);
    else this.while(operands.lower(statement.condition), () => this.body(statement.body));
  }

  private while(condition: NodeId, emitBody: () => void): void {
    const { code } = this;
    const start = code.here;
    const done = code.jump([], condition);
    emitBody();
    code.emit({ kind: 'jump', to: start });
    code.land(done);
  }

  private repeat(count: NodeId, body: Body): void {
    const { code, logic } = this;
    const width = logic.width(count);
    const fits =
      width <= COUNT_WIDTH || logic.value(logic.slice(count, COUNT_WIDTH, width - COUNT_WIDTH)) === 0n;
    const [first] = body;
    if (fits && body.length === 1 && first.kind === 'wait' && first.triggers.length === 1) {
      if (logic.value(count) === 0n) return;
      const skip = code.jump([], logic.not(logic.equals(count, 0)));
      code.emit({
        kind: 'wait',
        triggers: this.triggers(first.triggers),
        count: logic.resize(count, COUNT_WIDTH),
      });
      return code.land(skip);
    }
    const { places } = this.context;
    const storage = places.addRegister('$repeat', width);
    const left = places.readStorage(storage);
    this.hasVariables = true;
    code.emit({ kind: 'write', storage, value: count });
    this.while(logic.not(logic.equals(left, 0)), () => {
      code.emit({ kind: 'write', storage, value: logic.binary('sub', left, logic.constant(width, 1)) });
      this.body(body);
    });
  }

  protected exit(label: Label): void {
    this.code.jump(listIn(this.exits, label));
  }

  protected labelled(label: Label, body: Body): void {
    const { code, exits } = this;
    const from = code.here;
    const outer = listIn(exits, label);
    exits.set(label, []);
    this.body(body);
    code.land(listIn(exits, label));
    exits.set(label, outer);
    this.context.rangesOf(label).push({ process: this.process, from, to: code.here });
  }
}
