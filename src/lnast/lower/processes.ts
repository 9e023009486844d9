// Lowers behavioural blocks to processes: one instruction a statement, with jumps for control flow.

import type { CodeRange, NodeId, Process, Trigger } from '../../lgraph/graph.js';
import type { Logic } from '../../lgraph/logic.js';
import { errorAt } from '../../support/diagnostics.js';
import { listIn } from '../../support/lists.js';
import type { Block, Body, Call, Expression, Label, Statement, Variable } from '../tree.js';
import { Code, type Jumps } from './code.js';
import type { Assignment } from './execution.js';
import { Expressions } from './expressions.js';
import type { Nets } from './nets.js';
import { patchOf, widened, type Patch } from './patches.js';
import type { Places } from './places.js';
import { drivesAsNet, edgesOf, isCombinational, withResets, type Plan } from './plan.js';
import { Samples } from './samples.js';
import { sensitivityOf } from './sensitivity.js';
import { endsSimulation, placesOf } from './usage.js';

/** The width of the count of a `wait`. */
const COUNT_WIDTH = 32;

/** A place in source order past that of any block. */
const AFTER_ALL = 2 ** 30;

/** What the threads of one block share. */
interface Context {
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

class Thread {
  readonly code: Code;
  hasVariables = false;
  /** Jumps past the last instruction. */
  readonly ends: Jumps = [];
  private readonly logic: Logic;
  private readonly exits = new Map<Label, Jumps>();

  constructor(
    private readonly context: Context,
    private readonly process: number,
  ) {
    this.logic = context.places.logic;
    this.code = new Code(this.logic);
  }

  body(body: Body): void {
    for (const statement of body) {
      this.logic.loc = statement.loc ?? this.logic.loc;
      this.statement(statement);
    }
  }

  private statement(statement: Statement): void {
    const { code, context } = this;
    switch (statement.kind) {
      case 'assign':
      case 'defer':
        return this.assign(statement);
      case 'if':
        return this.conditional(statement);
      case 'case':
        return this.multiway(statement);
      case 'while':
        return this.loop(context.operands.lower(statement.condition), () => this.body(statement.body));
      case 'repeat':
        return this.repeat(context.operands.lower(statement.count), statement.body);
      case 'block':
        return this.labelled(statement.label, statement.body);
      case 'exit':
        return void code.jump(listIn(this.exits, statement.label));
      case 'disable':
        return code.emit({ kind: 'disable', ranges: context.rangesOf(statement.label) });
      case 'call':
        return this.call(statement.call);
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

  private assign(statement: Assignment): void {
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

  private call(call: Call): void {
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

  private conditional({ branches, otherwise }: Statement & { kind: 'if' }): void {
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

  private multiway({ selector, table, arms }: Statement & { kind: 'case' }): void {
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

  private loop(condition: NodeId, emitBody: () => void): void {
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
    this.loop(logic.not(logic.equals(left, 0)), () => {
      code.emit({ kind: 'write', storage, value: logic.binary('sub', left, logic.constant(width, 1)) });
      this.body(body);
    });
  }

  private labelled(label: Label, body: Body): void {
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

export class Processes {
  readonly list: Process[] = [];
  private readonly ranges = new Map<Label, CodeRange[]>();
  private readonly samples: Samples;
  private count = 0;
  private startFlag: NodeId | undefined;

  constructor(
    private readonly places: Places,
    private readonly plan: Plan,
    private readonly nets: Nets,
  ) {
    this.samples = new Samples(places, nets);
  }

  /** A bit that rises at time 0. */
  started(): NodeId {
    if (this.startFlag === undefined) {
      const { places } = this;
      const storage = places.addRegister('$started', 1);
      const code = [{ kind: 'write', storage, value: places.logic.constant(1, 1) }] as const;
      this.list[this.count++] = { start: 'initial', code, order: [0] };
      this.startFlag = places.readStorage(storage);
    }
    return this.startFlag;
  }

  /** `place` is the block's place in source order. */
  lower(block: Block, place: number): void {
    const { places, nets, samples } = this;
    const { runs, loc } = block;
    const usage = this.plan.usageOf(block);
    if (runs === 'always' && usage.pauses === 0 && !usage.finishes) {
      throw errorAt(loc, 'this always block never waits, so time cannot advance');
    }
    const context: Context = {
      block,
      places,
      nets,
      samples,
      operands: new Expressions(places.logic, samples.readerFor(usage)),
      signals: new Expressions(places.logic, places),
      rangesOf: (label) => listIn(this.ranges, label),
      fork: (body) =>
        this.add(context, { start: 'fork', order: [place, this.count], loc }, (thread) => thread.body(body)),
    };
    const start = runs === 'setup' || runs === 'initial' || runs === 'final' ? runs : 'always';
    const combinational = isCombinational(block);
    // Nets have their values before procedures start, and `always_comb` runs once those have started.
    const order = runs === 'assign' ? [0, place] : combinational ? [AFTER_ALL, place] : [place];
    this.add(context, { start, order, combinational, loc }, (thread) => {
      const edges = withResets(edgesOf(block), usage);
      if (edges.length > 0) thread.body([{ kind: 'wait', triggers: edges, loc: block.body[0].loc }]);
      thread.body(block.body.slice(Math.sign(edges.length)));
      if (combinational) {
        const triggers = sensitivityOf(places, this.plan, block);
        if (triggers.length === 0) return;
        thread.code.emit({ kind: 'wait', triggers });
      }
      if (start === 'always') thread.code.emit({ kind: 'jump', to: 0 });
    });
  }

  private add(context: Context, header: Omit<Process, 'code'>, emit: (thread: Thread) => void): number {
    const index = this.count++;
    const thread = new Thread(context, index);
    emit(thread);
    thread.code.land(thread.ends);
    const process = { ...header, code: thread.code.instructions };
    this.list[index] =
      header.start === 'fork' && thread.hasVariables ? { ...process, exclusive: true } : process;
    return index;
  }
}
