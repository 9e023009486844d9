// The second tier of a design's code: a cycle loop that samples the update functions, and one that runs them tuned
// to the samples. Its kernels call the first tier's functions, and use scratch limbs beyond that tier's.

import type { Location } from '../../support/source.js';
import type { KernelBuilder } from '../kernel/builder.js';
import { callOf, limbAt, load } from '../kernel/expr.js';
import type { Code, Kernel } from '../kernel/ir.js';
import type { ProbePlan } from '../plan/plan.js';
import type { Action, Job, Resource } from '../words/word.js';
import { Recording } from './record.js';
import type { Setting } from './specialize.js';
import { addTuned, addUntuned, TUNED, type Fit } from './tuned-update.js';
import { tallyOf, type Tally } from './workload.js';

/** The update of the root or of a stage. */
export interface Update {
  readonly name: string;
  readonly hasBase: boolean;
  readonly job: Job;
  /** What a cycle can change other than through the job. */
  readonly foreign: ReadonlySet<Resource>;
  /** Where a register is declared. */
  placeOf(resource: Resource): Location | undefined;
}

/** How one update was tuned. */
export interface Tuning extends Fit {
  /** Its calls in a mean cycle. */
  readonly calls: number;
}

/** A recorder runs too seldom to be worth optimizing, and V8 leaves a function of this size alone. */
const RECORDER_SIZE = 150;

function calleeOf(action: Action): string | undefined {
  return action.kind === 'invoke' && action.callee.call.kind === 'call' ? action.callee.call.name : undefined;
}

export class Tuner {
  /** The scratch limb with the first mode's tag. It must be new, by `MODE_TAGS`, for each call of a cycle loop. */
  readonly stamp: number;
  readonly recordings = new Map<string, Recording>();
  /** The words in all updates, and in all instances of them. */
  readonly size: number;
  readonly flatSize: number;
  private readonly flatSizes = new Map<string, number>();
  private mark = 0;

  /** `updates` has children first, and the root's last. `addLoop` adds a cycle loop with other code for that. */
  constructor(
    private readonly kernel: KernelBuilder,
    private readonly updates: readonly Update[],
    private readonly addLoop: (update: Code, condition?: ProbePlan) => void,
  ) {
    this.stamp = kernel.reserve(1);
    this.size = updates.reduce((sum, { job }) => sum + job.words.nodes.length, 0);
    for (const { name, job } of updates) {
      const below = job.calls.map((action) => this.flatSizes.get(calleeOf(action) ?? '') ?? 0);
      this.flatSizes.set(
        name,
        below.reduce((sum, words) => sum + words, job.words.nodes.length),
      );
    }
    this.flatSize = this.flatSizes.get('update') ?? 0;
  }

  /** With recordings of its own. Its sampler must be made before this one's. */
  twin(): Tuner {
    return new Tuner(this.kernel, this.updates, this.addLoop);
  }

  /** Exports `update_record`, and `cycles` around it. Each calls routine `-1 - n` when it has left a row for the nth recording. */
  sampler(capacity: number): Kernel {
    const { kernel, recordings } = this;
    for (const { name, hasBase, job } of this.updates) {
      const recording = new Recording(job, capacity, (limbs) => kernel.reserve(limbs));
      const calls = job.calls.flatMap((call) => this.redirected(call, '_record') ?? []);
      const take = { kind: 'routine', routine: -1 - recordings.size } as const;
      kernel.addSplit(`${name}_record`, hasBase, [...recording.recorder(calls), take], RECORDER_SIZE);
      recordings.set(name, recording);
    }
    this.addLoop([callOf('update_record', false), callOf('update', false)]);
    kernel.export('update_record');
    this.mark = kernel.reserve(0);
    return kernel.finish();
  }

  /** Exports `cycles`, for runs like the cycles sampled. It takes over the scratch limbs of the last such kernel. */
  tuned(
    sampledCycles: number,
    minRows: number,
    condition?: ProbePlan,
  ): { kernel: Kernel; tunings: Tuning[] } {
    this.kernel.release(this.mark);
    const tunings = this.updates.flatMap((update) => this.tune(update, sampledCycles, minRows) ?? []);
    this.addLoop([callOf(`update${TUNED}`, false)], condition);
    return { kernel: this.kernel.finish(), tunings };
  }

  /** The work of all rows offered, times `scale`. */
  tallies(scale: number): Tally[] {
    return this.updates.flatMap((update) => {
      const recording = this.recordings.get(update.name) as Recording;
      if (recording.count === 0) return [];
      const calls = scale * recording.offered;
      return tallyOf(update.job, recording.profile(), this.settingFor(update), update.placeOf).map(
        ({ loc, operations, registers, changes }) => ({
          loc,
          operations: calls * operations,
          registers: calls * registers,
          changes: calls * changes,
        }),
      );
    });
  }

  /** A cycle that misses runs the general code of all stages below too, so a mere parent has no modes. */
  private settingFor({ name, job, foreign }: Update): Setting | undefined {
    const { optimizations } = this.kernel.target;
    const isParent = (this.flatSizes.get(name) ?? 0) > 3 * job.words.nodes.length;
    if (isParent || !optimizations.has('speculate')) return undefined;
    return { foreign, mayFreeze: optimizations.has('idle') };
  }

  /** The call of a stage's update as one of a variant of it. Nothing for any other call. */
  private redirected(action: Action, suffix: string): Action | undefined {
    if (action.kind !== 'invoke') return undefined;
    const { callee } = action;
    if (callee.call.kind !== 'call' || !this.recordings.has(callee.call.name)) return undefined;
    return { ...action, callee: { ...callee, call: { ...callee.call, name: callee.call.name + suffix } } };
  }

  private tune(update: Update, cycles: number, minRows: number): Tuning | undefined {
    const { name, hasBase, job } = update;
    const recording = this.recordings.get(name) as Recording;
    if (recording.count < minRows) return addUntuned(this.kernel, update);
    const sampled = {
      name,
      hasBase,
      job: { ...job, calls: job.calls.map((call) => this.redirected(call, TUNED) ?? call) },
      profile: recording.profile(),
      setting: this.settingFor(update),
      isLeaf: this.flatSizes.get(name) === job.words.nodes.length,
    };
    const fit = addTuned(this.kernel, sampled, load(limbAt('scratch', this.stamp)));
    return fit && { ...fit, calls: recording.offered / cycles };
  }
}
