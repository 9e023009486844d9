// Makes a process of each behavioural block, and of each branch of its forks.

import type { CodeRange, NodeId, Process } from '../../lgraph/graph.js';
import { errorAt } from '../../support/diagnostics.js';
import { listIn } from '../../support/lists.js';
import type { Block, Label } from '../tree.js';
import { Expressions } from './expressions.js';
import type { Nets } from './nets.js';
import type { Places } from './places.js';
import { edgesOf, isCombinational, withResets, type Plan } from './plan.js';
import { Samples } from './samples.js';
import { sensitivityOf } from './sensitivity.js';
import { Thread, type Context } from './thread.js';

/** A place in source order past that of any block. */
const AFTER_ALL = 2 ** 30;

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
