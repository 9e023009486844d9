// Runs a block's statements symbolically: branches become muxes, loops are unrolled, and an `exit` becomes a
// condition on what follows it. Subclasses say what reading and writing a variable mean.

import { armCount, armOf } from '../../lgraph/evaluate.js';
import type { NodeId, TaskCall } from '../../lgraph/graph.js';
import type { Body, Call, Label, Statement, Variable } from '../tree.js';
import { caseChoice, priorityChoice } from './choices.js';
import { ElementMap } from './element-map.js';
import { Expressions, type Reader } from './expressions.js';
import { overlay, patchOf, type Patch } from './patches.js';
import { Path } from './path.js';
import type { Places } from './places.js';
import { StatementLowering, type Assignment, type Loop, type StatementOf } from './statements.js';
import { endsSimulation, placesOf, type Usage } from './usage.js';
import { Values, type Changes, type Guard, type Slot } from './values.js';

/** Iterations of all loops in a block, and of one loop that has no bound in sight. */
const MAX_ITERATIONS = 70_000;
const MAX_UNBOUNDED_ITERATIONS = 1024;
/** Nodes made, elements picked from and spans read for a block. */
const MAX_WORK = 3_000_000;
const MAX_CALLS = 4096;
/** Elements or bits that are each given a mux for one write to a place known only at run time. */
const MAX_DECODED = 4096;

/** Thrown when a block has to be a process. */
export class NotDataflow extends Error {}

/** A call, and when it is made. */
export interface GuardedCall {
  readonly enable: NodeId;
  readonly call: TaskCall;
}

interface Scope {
  readonly label: Label;
  /** One bit: whether an `exit` has left this block. */
  readonly left: Slot;
  /** Whether an `exit` inside goes further out. */
  crossed: boolean;
}

export abstract class Execution extends StatementLowering implements Reader {
  readonly calls: GuardedCall[] = [];
  protected readonly values: Values;
  protected path: Path;
  private readonly expressions: Expressions;
  private readonly locals: ElementMap<Slot>;
  private readonly scopes: Scope[] = [];
  /** One bit: whether an `exit` is under way. */
  private readonly leaving: Slot;
  private readonly earlierWork: number;
  /** One bit: no call so far has ended the simulation. */
  private running: NodeId;
  private iterations = 0;
  private loopDepth = 0;

  constructor(
    protected readonly places: Places,
    protected readonly usage: Usage,
  ) {
    const { logic } = places;
    super(logic);
    this.values = new Values(logic);
    this.path = new Path(logic);
    this.expressions = new Expressions(logic, this);
    this.locals = new ElementMap(({ width, init }) =>
      this.values.slot(width, logic.constant(width, init ?? 0)),
    );
    this.leaving = this.values.slot(1, this.values.never);
    this.earlierWork = places.work;
    this.running = this.values.always;
  }

  protected abstract readShared(
    variable: Variable,
    index: NodeId | undefined,
    offset: number,
    width: number,
  ): NodeId;

  protected abstract writeShared(patch: Patch, deferred: boolean): void;

  /** Whether the variable's values matter only inside this block. */
  protected isLocal(variable: Variable): boolean {
    return variable.kind === 'temporary';
  }

  read(variable: Variable, index: NodeId | undefined, offset: number, width: number): NodeId {
    if (!this.isLocal(variable)) return this.readShared(variable, index, offset, width);
    return this.places.pick(variable, index, width, (element) =>
      this.values.read(this.locals.get(variable, element), offset, offset + width),
    );
  }

  varies(variable: Variable): boolean {
    return this.usage.assigned.has(variable);
  }

  run(body: Body): void {
    this.sequence(body);
  }

  protected assign(statement: Assignment): void {
    const deferred = statement.kind === 'defer';
    if (deferred && statement.delay) throw new NotDataflow();
    const patch = patchOf(this.logic, this.expressions, statement.target, statement.value);
    if (!patch) return;
    if (!this.isLocal(patch.variable)) this.writeShared(patch, deferred);
    else if (deferred) throw new NotDataflow();
    else this.writeSlots(this.locals, patch);
  }

  protected writeSlots(slots: ElementMap<Slot>, patch: Patch): void {
    const { variable, index } = patch;
    const known = index === undefined ? 0n : this.logic.value(index);
    if (index === undefined || known !== undefined) {
      return this.writeSlot(slots.get(variable, Number(known)), patch, this.values.always);
    }
    const reach = this.places.reach(variable, index);
    if (reach > MAX_DECODED) throw new NotDataflow();
    for (let element = 0; element < reach; element++) {
      this.writeSlot(slots.get(variable, element), patch, this.logic.equals(index, element));
    }
  }

  private writeSlot(slot: Slot, patch: Patch, condition: NodeId): void {
    const { logic, values } = this;
    const { from, value, mask } = patch;
    if (mask === undefined) {
      if (condition === values.always) values.write(slot, from, value);
      else values.writeIf(condition, slot, from, value);
    } else if (values.runs(slot).every(({ written }) => written === values.always)) {
      values.writeIf(condition, slot, 0, overlay(logic, values.read(slot), patch));
    } else {
      if (slot.width > MAX_DECODED) throw new NotDataflow();
      for (let bit = 0; bit < slot.width; bit++) {
        const chosen = logic.binary('and', condition, logic.slice(mask, bit, 1));
        values.writeIf(chosen, slot, bit, logic.slice(value, bit, 1));
        this.checkEffort();
      }
    }
  }

  /**
   * Runs steps in order. A step is a statement, or a bit that must be 1 for the rest to run. Later steps see
   * values as if nothing had ended the sequence early, so the index of a loop with a `break` stays constant.
   */
  private sequence(steps: Iterable<Statement | NodeId>): void {
    const { logic, values, leaving, path } = this;
    const guards: Guard[] = [];
    for (const step of steps) {
      const isStatement = typeof step !== 'number';
      this.checkEffort();
      if (isStatement) this.statement(step);
      const left = isStatement && this.scopes.length > 0 ? values.read(leaving) : values.never;
      if (isStatement && left === values.never) continue;
      const goesOn = isStatement ? logic.not(left) : step;
      if (goesOn === values.never) break;
      if (goesOn === values.always) continue;
      guards.push({ mark: values.mark, live: logic.binary('and', guards.at(-1)?.live ?? goesOn, goesOn) });
      this.path = this.path.and(() => goesOn);
      if (isStatement) values.write(leaving, 0, values.never);
    }
    if (guards.length > 0) values.applyGuards(guards);
    this.path = path;
  }

  protected loop(statement: Loop): void {
    this.loopDepth++;
    this.sequence(statement.kind === 'while' ? this.whileSteps(statement) : this.repeatSteps(statement));
    this.loopDepth--;
  }

  protected control(): never {
    throw new NotDataflow();
  }

  private branch(path: Path, body: Body): Changes {
    const outer = this.path;
    const { mark } = this.values;
    this.path = path;
    this.sequence(body);
    this.path = outer;
    return this.values.retract(mark, this.loopDepth === 0);
  }

  protected conditional({ branches, otherwise, loc }: StatementOf<'if'>): void {
    const { logic, values, path } = this;
    const conditions: NodeId[] = [];
    const arms = new Map<number, Changes>();
    for (const branch of branches) {
      const condition = this.expressions.lower(branch.condition);
      if (condition === values.never) continue;
      if (condition === values.always) {
        otherwise = branch.body;
        break;
      }
      const taken = this.path.and(() => condition);
      arms.set(conditions.push(condition) - 1, this.branch(taken, branch.body));
      this.path = this.path.and(() => logic.not(condition));
    }
    if (conditions.length === 0) return this.sequence(otherwise);
    arms.set(conditions.length, this.branch(this.path, otherwise));
    this.path = path;
    logic.loc = loc ?? logic.loc;
    values.merge(arms, priorityChoice(logic, conditions));
  }

  protected multiway(statement: StatementOf<'case'>): void {
    const { logic, values } = this;
    const { table } = statement;
    const selector = this.expressions.lower(statement.selector);
    const known = logic.value(selector);
    if (known !== undefined) return this.sequence(statement.arms[armOf(table, known)]);
    const arms = new Map<number, Changes>();
    statement.arms.slice(0, armCount(table, logic.width(selector))).forEach((body, arm) => {
      const taken = (): NodeId =>
        logic.select(selector, table, new Map([[arm, values.always]]), values.never);
      if (body.length > 0) arms.set(arm, this.branch(this.path.and(taken), body));
    });
    logic.loc = statement.loc ?? logic.loc;
    values.merge(arms, caseChoice(logic, selector, table));
  }

  /** A condition such as `i < 8 && !found` is not constant, but it does become 0. */
  private *whileSteps({ condition, body }: StatementOf<'while'>): Iterable<Statement | NodeId> {
    for (let unbounded = 0; ;) {
      const test = this.expressions.lower(condition);
      const isKnown = this.logic.value(test) !== undefined;
      if (!isKnown && condition.op !== 'and' && condition.op !== 'mux') throw new NotDataflow();
      if ((!isKnown || condition.op === 'const') && ++unbounded > MAX_UNBOUNDED_ITERATIONS)
        throw new NotDataflow();
      yield test;
      yield* this.iteration(body);
    }
  }

  private *repeatSteps({ count, body }: StatementOf<'repeat'>): Iterable<Statement> {
    const times = this.logic.value(this.expressions.lower(count));
    if (times === undefined || times > MAX_ITERATIONS) throw new NotDataflow();
    for (let done = 0; done < times; done++) yield* this.iteration(body);
  }

  private iteration(body: Body): Body {
    if (++this.iterations > MAX_ITERATIONS) throw new NotDataflow();
    return body;
  }

  protected labelled(label: Label, body: Body): void {
    const { logic, values, leaving } = this;
    const scope = { label, left: values.slot(1, values.never), crossed: false };
    this.scopes.push(scope);
    this.sequence(body);
    this.scopes.pop();
    const left = values.read(scope.left);
    if (left === values.never) return;
    values.write(
      leaving,
      0,
      scope.crossed ? logic.mux(left, values.never, values.read(leaving)) : values.never,
    );
    values.write(scope.left, 0, values.never);
  }

  protected exit(label: Label): void {
    const depth = this.scopes.findLastIndex((scope) => scope.label === label);
    for (const scope of this.scopes.slice(depth + 1)) scope.crossed = true;
    this.values.write(this.scopes[depth].left, 0, this.values.always);
    this.values.write(this.leaving, 0, this.values.always);
  }

  protected call(call: Call): void {
    if (call.result || placesOf(call).length > 0 || this.calls.length >= MAX_CALLS) throw new NotDataflow();
    const { logic, path } = this;
    const enable = logic.binary('and', path.node, this.running);
    if (enable === this.values.never) return;
    this.calls.push({ enable, call: this.expressions.call(call, (place) => this.places.storageOf(place)) });
    if (endsSimulation(call)) this.running = logic.binary('and', this.running, logic.not(path.node));
  }

  private checkEffort(): void {
    if (this.values.work + this.places.work - this.earlierWork > MAX_WORK) throw new NotDataflow();
  }
}
