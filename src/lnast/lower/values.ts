// The SSA values of variables while a block is run symbolically, with a log so that branches can be undone
// and merged. Every step costs in proportion to the bits that it changes, not to the variables' widths.

import type { NodeId } from '../../lgraph/graph.js';
import type { Logic } from '../../lgraph/logic.js';
import { addTo } from '../../support/lists.js';
import { Spans, union, type Range, type Span } from './spans.js';

interface Content {
  /** Absent where nothing has been assigned. It has no meaning while `written` is 0. */
  readonly node: NodeId | undefined;
  /** One bit: whether these bits have a value. */
  readonly written: NodeId;
}

/** Bits that have a value under one condition. `node` has exactly those bits. */
export interface Run extends Range, Content {}

/** One scalar or array element. `origin` is the place in it of a node's lowest bit. */
export class Slot extends Spans<Content & { readonly origin: number }> {
  /** Whether branches are merged on all bits at once, which keeps a register's muxes in the source's shape. */
  mergesWhole = false;
}

/** The bits that a branch assigned, and their values at its end. */
export type Changes = ReadonlyMap<Slot, readonly Run[]>;

/** Picks between the values that some arms gave and the earlier one, if any. Arms ascend. */
export type Choice = (values: ReadonlyMap<number, NodeId>, earlier: NodeId | undefined) => NodeId;

/** What was written since `mark` counts only if `live` is 1. */
export interface Guard {
  readonly mark: number;
  readonly live: NodeId;
}

interface Entry extends Range {
  readonly slot: Slot;
  readonly before: readonly Span<Content & { readonly origin: number }>[];
}

export class Values {
  readonly never: NodeId;
  readonly always: NodeId;
  /** The number of spans read so far, as a measure of effort. */
  work = 0;
  private readonly log: Entry[] = [];

  constructor(private readonly logic: Logic) {
    this.never = logic.constant(1, 0);
    this.always = logic.constant(1, 1);
  }

  /** A slot that starts with a value, or else unassigned. */
  slot(width: number, node?: NodeId): Slot {
    return new Slot(width, { node, origin: 0, written: node === undefined ? this.never : this.always });
  }

  get mark(): number {
    return this.log.length;
  }

  runs(slot: Slot, from = 0, to = slot.width): Run[] {
    return this.join(slot.within(from, to));
  }

  /** For a slot that started with a value. */
  read(slot: Slot, from = 0, to = slot.width): NodeId {
    return this.runs(slot, from, to)[0].node as NodeId;
  }

  write(slot: Slot, from: number, node: NodeId, written = this.always): void {
    const to = from + this.logic.width(node);
    this.log.push({ slot, from, to, before: slot.within(from, to) });
    slot.set(from, to, { node, origin: from, written });
  }

  writeIf(condition: NodeId, slot: Slot, from: number, node: NodeId): void {
    if (condition === this.never) return;
    const run = { from, to: from + this.logic.width(node), node, written: this.always };
    for (const earlier of this.runs(slot, run.from, run.to)) this.writeEither(slot, condition, run, earlier);
  }

  /** Undoes all since `mark`, and tells what that was. */
  retract(mark: number, keepWhole: boolean): Changes {
    const entries = this.log.splice(mark);
    const ranges = new Map<Slot, Range[]>();
    for (const entry of entries) addTo(ranges, entry.slot, entry);
    const changes = new Map<Slot, Run[]>();
    for (const [slot, touched] of ranges) {
      const runs =
        keepWhole && slot.mergesWhole
          ? this.runs(slot)
          : union(touched).flatMap(({ from, to }) => this.runs(slot, from, to));
      changes.set(slot, runs);
    }
    for (const { slot, before } of entries.reverse()) {
      for (const { from, to, content } of before) slot.set(from, to, content);
    }
    return changes;
  }

  /** Assigns to all that any arm changed the choice between the arms. */
  merge(arms: ReadonlyMap<number, Changes>, choose: Choice): void {
    const bySlot = new Map<Slot, [number, Run][]>();
    for (const [arm, changes] of arms) {
      for (const [slot, runs] of changes) for (const run of runs) addTo(bySlot, slot, [arm, run]);
    }
    for (const [slot, runs] of bySlot) {
      for (const { from, to, content } of align(runs)) {
        for (const earlier of this.runs(slot, from, to)) this.mergeRun(slot, earlier, content, choose);
      }
    }
  }

  /**
   * Puts back the earlier values where a guard did not hold. Each guard implies those before it, so going
   * through the writes backwards needs just one mux for each.
   */
  applyGuards(guards: readonly Guard[]): void {
    let index = this.log.length;
    for (const { mark, live } of guards.toReversed()) {
      while (index > mark) {
        const { slot, before } = this.log[--index];
        for (const earlier of this.join(before)) {
          for (const run of this.runs(slot, earlier.from, earlier.to)) {
            this.writeEither(slot, live, run, this.cut(earlier, run));
          }
        }
      }
    }
  }

  private mergeRun(slot: Slot, earlier: Run, arms: readonly [number, Run][], choose: Choice): void {
    const nodes = new Map<number, NodeId>();
    const written = new Map<number, NodeId>();
    for (const [arm, run] of arms) {
      const { node } = this.cut(run, earlier);
      if (node !== undefined) nodes.set(arm, node);
      if (run.written !== earlier.written) written.set(arm, run.written);
    }
    this.work += arms.length;
    const condition = written.size === 0 ? earlier.written : choose(written, earlier.written);
    this.write(slot, earlier.from, choose(nodes, earlier.node), condition);
  }

  /** Assigns the bits of `no`, which `yes` covers. */
  private writeEither(slot: Slot, condition: NodeId, yes: Run, no: Run): void {
    const { node, written } = this.cut(yes, no);
    if (node === undefined) return;
    const value = no.node === undefined ? node : this.logic.mux(condition, node, no.node);
    this.write(slot, no.from, value, this.logic.mux(condition, written, no.written));
  }

  private cut(run: Run, { from, to }: Range): Run {
    return { from, to, node: this.bits(run.node, from - run.from, to - from), written: run.written };
  }

  private bits(node: NodeId | undefined, offset: number, width: number): NodeId | undefined {
    return node === undefined ? undefined : this.logic.slice(node, offset, width);
  }

  private join(spans: Entry['before']): Run[] {
    this.work += spans.length;
    const runs: Run[] = [];
    for (let index = 0; index < spans.length;) {
      const { from } = spans[index];
      const { written } = spans[index].content;
      const parts: NodeId[] = [];
      for (; spans[index]?.content.written === written; index++) {
        const span = spans[index];
        const part = this.bits(span.content.node, span.from - span.content.origin, span.to - span.from);
        if (part !== undefined) parts.push(part);
      }
      const node = parts.length > 1 ? this.logic.concat(parts) : parts.at(0);
      runs.push({ from, to: spans[index - 1].to, node, written: node === undefined ? this.never : written });
    }
    return runs;
  }
}

/** Cuts the arms' runs at each other's ends, and gives each piece with the runs that cover it. */
function align(runs: [number, Run][]): Span<[number, Run][]>[] {
  const [[, first]] = runs;
  if (runs.every(([, run]) => run.from === first.from && run.to === first.to)) {
    return [{ from: first.from, to: first.to, content: runs }];
  }
  const cuts = [...new Set(runs.flatMap(([, run]) => [run.from, run.to]))].sort((a, b) => a - b);
  const places = new Map(cuts.map((cut, index) => [cut, index]));
  const pieces = cuts
    .slice(1)
    .map((to, index): Span<[number, Run][]> => ({ from: cuts[index], to, content: [] }));
  for (const entry of runs) {
    const [, { from, to }] = entry;
    for (let index = places.get(from) ?? 0; cuts[index] < to; index++) pieces[index].content.push(entry);
  }
  return pieces.filter(({ content }) => content.length > 0);
}
