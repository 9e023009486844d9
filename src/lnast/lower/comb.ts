// Lowers a continuous assignment or a combinational block to drivers of nets, with latches where it holds.

import type { NodeId, Trigger } from '../../lgraph/graph.js';
import { bitField } from '../../support/bits.js';
import { LIMITS } from '../../support/limits.js';
import type { Block, Body, Expression, Statement, Target, Variable } from '../tree.js';
import { Conditions } from './conditions.js';
import { ElementMap } from './element-map.js';
import { Execution, NotDataflow } from './execution.js';
import type { Nets } from './nets.js';
import type { Patch } from './patches.js';
import { elementName, type Places } from './places.js';
import type { Plan } from './plan.js';
import type { Range } from './spans.js';
import type { Assignment } from './statements.js';
import type { Run, Slot } from './values.js';

/** A read of bits that the block may not have assigned yet. */
interface EarlyRead extends Range {
  readonly slot: Slot;
  /** One bit: the read happens, and gets the value from outside. */
  readonly when: NodeId;
}

function sameNumber(a: Expression | undefined, b: Expression | undefined): boolean {
  return a === b || (a?.op === 'const' && b?.op === 'const' && a.value === b.value);
}

/** Whether an expression plainly reads the bits of a target. */
function reads(value: Expression, { variable, index, offset }: Target): boolean {
  const [source, from] = value.op === 'slice' ? [value.args[0], value.offset] : [value, 0];
  if (source.op !== 'ref' || source.variable !== variable || !sameNumber(source.args[0], index)) return false;
  if (!offset) return from === 0;
  return offset.op === 'const' && offset.value === BigInt(from) && from < 2 ** (offset.width - 1);
}

/** `q = en ? d : q` as `if (en) q = d`, and `q = q` as nothing. */
function withoutSelfAssignment(statement: Assignment): Body | undefined {
  const assigning = (value: Expression): Body =>
    reads(value, statement.target) ? [] : [{ ...statement, value }];
  const branches = [];
  let { value } = statement;
  for (; value.op === 'mux'; value = value.args[2]) {
    branches.push({ condition: value.args[0], body: assigning(value.args[1]) });
  }
  const choice: Statement = { kind: 'if', branches, otherwise: assigning(value), loc: statement.loc };
  return choice.otherwise.length === 0 || branches.some(({ body }) => body.length === 0)
    ? [choice]
    : undefined;
}

export class CombBlock extends Execution {
  private readonly assigned = new ElementMap(({ width }) => this.values.slot(width));
  /** What the block's own reads do not see: its non-blocking writes, and the targets of a continuous one. */
  private readonly deferred = new ElementMap(({ width }) => this.values.slot(width));
  private readonly conditions = new Conditions(this.logic);
  private readonly earlyReads: EarlyRead[] = [];
  private readonly inputs = new Set<NodeId>();

  constructor(
    places: Places,
    private readonly plan: Plan,
    private readonly nets: Nets,
    private readonly block: Block,
  ) {
    super(places, plan.usageOf(block));
  }

  lower(): void {
    this.run(this.block.body);
    this.logic.loc = this.block.loc;
    this.checkIdempotent();
    for (const [variable, elements] of this.deferred.variables) {
      for (const [element, slot] of elements) this.applyDeferred(variable, element, slot);
    }
    for (const [variable, elements] of this.assigned.variables) {
      for (const [element, slot] of elements) {
        for (const run of this.values.runs(slot)) this.drive(variable, element, run);
      }
    }
  }

  /** When the block's calls are made: on a change of `started`, or of anything that it reads. */
  triggers(started: NodeId): Trigger[] {
    const inputs = [started, ...this.inputs];
    const fits = inputs.reduce((sum, input) => sum + this.logic.width(input), 0) <= LIMITS.width;
    return (fits ? [this.logic.concat(inputs)] : inputs).map((signal) => ({ edge: 'change', signal }));
  }

  protected override isLocal(variable: Variable): boolean {
    return super.isLocal(variable) || this.plan.isLocalToComb(variable);
  }

  protected override assign(statement: Assignment): void {
    const { variable } = statement.target;
    const mayHold = this.block.runs !== 'assign' && this.usage.exposed.has(variable);
    const plain = mayHold ? withoutSelfAssignment(statement) : undefined;
    // A non-blocking `q <= q` takes back an earlier write, so it may be more than a hold.
    if (plain && (statement.kind === 'assign' || this.isUntouched(variable))) this.run(plain);
    else super.assign(statement);
  }

  protected writeShared(patch: Patch, deferred: boolean): void {
    this.writeSlots(deferred || this.block.runs === 'assign' ? this.deferred : this.assigned, patch);
  }

  protected readShared(variable: Variable, index: NodeId | undefined, offset: number, width: number): NodeId {
    if (this.block.runs === 'assign' || !this.usage.assigned.has(variable)) {
      return this.readOutside(variable, index, offset, width);
    }
    return this.places.pick(variable, index, width, (element) => {
      const slot = this.assigned.get(variable, element);
      const runs = this.values.runs(slot, offset, offset + width);
      return this.logic.concat(runs.map((run) => this.readRun(variable, element, slot, run)));
    });
  }

  private readRun(variable: Variable, element: number, slot: Slot, { from, to, node, written }: Run): NodeId {
    const { logic } = this;
    if (node !== undefined && written === this.values.always) return node;
    const when = logic.binary('and', this.path.node, logic.not(written));
    if (node !== undefined && !this.conditions.mayHold(when)) return node;
    this.earlyReads.push({ slot, from, to, when });
    const outside = this.readOutside(variable, this.places.addressOf(variable, element), from, to - from);
    return node === undefined ? outside : logic.mux(written, node, outside);
  }

  private readOutside(variable: Variable, index: NodeId | undefined, offset: number, width: number): NodeId {
    const node = this.places.read(variable, index, offset, width);
    this.nets.observe(variable);
    this.inputs.add(node);
    return node;
  }

  private isUntouched(variable: Variable): boolean {
    const elements = this.deferred.variables.get(variable);
    if (this.usage.assigned.has(variable) || (elements?.size ?? 0) > 1) return false;
    const slots = [...(elements?.values() ?? [])];
    return slots.every((slot) =>
      slot.within(0, slot.width).every(({ content }) => content.node === undefined),
    );
  }

  /** A value from the last run can come from the net only if this run is not going to change it. */
  private checkIdempotent(): void {
    for (const { slot, from, to, when } of this.earlyReads) {
      for (const { written } of this.values.runs(slot, from, to)) {
        if (this.conditions.mayHold(this.logic.binary('and', when, written))) throw new NotDataflow();
      }
    }
  }

  private applyDeferred(variable: Variable, element: number, slot: Slot): void {
    for (const { from, node, written } of this.values.runs(slot)) {
      if (node !== undefined) this.values.writeIf(written, this.assigned.get(variable, element), from, node);
    }
  }

  private drive(variable: Variable, element: number, run: Run): void {
    const { block, logic } = this;
    const { from, node, written } = run;
    if (node === undefined) return;
    const partial = !this.plan.isScratch(variable) && this.conditions.mayHold(logic.not(written));
    const holds = partial && block.runs !== 'assign' && !this.isLoopIndex(variable, node);
    if (this.plan.isScratch(variable) || (partial && !holds && block.runs !== 'assign'))
      this.nets.inexact.add(variable);
    let value = node;
    if (holds) value = this.latch(variable, element, run, node);
    else if (partial && block.runs === 'assign')
      value = logic.mux(written, node, logic.constant(run.to - from, 0));
    this.nets.drive(variable, element, { from, value, source: block, holds });
  }

  /** A loop under a condition leaves a constant in its index, which is not worth a latch. */
  private isLoopIndex(variable: Variable, last: NodeId): boolean {
    return (
      this.usage.counters.has(variable) &&
      !this.plan.isExposed(variable) &&
      this.logic.value(last) !== undefined
    );
  }

  private latch(variable: Variable, element: number, { from, to, written }: Run, value: NodeId): NodeId {
    const width = to - from;
    const name = elementName(variable, element) + (width === variable.width ? '' : `$${from}`);
    const init = variable.init === undefined ? undefined : bitField(variable.init, from, width);
    const storage = { name, kind: 'latch', width, depth: 1, init, loc: variable.loc } as const;
    return this.places.addFollower(storage, (held) => this.logic.mux(written, value, held)).driver;
  }
}
