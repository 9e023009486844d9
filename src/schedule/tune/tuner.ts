// The second tier of a design's code: a cycle loop that samples the update functions, and one that runs them tuned
// to the samples. Its kernels call the first tier's functions, and use scratch limbs beyond that tier's.

import type { Location } from '../../support/source.js';
import { emitJob } from '../control/emit.js';
import type { KernelBuilder } from '../kernel/builder.js';
import { binary, callOf, constant, limbAt, load, store } from '../kernel/expr.js';
import type { Code, Kernel } from '../kernel/ir.js';
import { PRIVATE_LIMBS } from '../plan/layout.js';
import type { ProbePlan } from '../plan/plan.js';
import type { Action, Job, Resource } from '../words/word.js';
import { addBlocks } from './blocks.js';
import { Demand } from './demand.js';
import { addDispatch } from './dispatch.js';
import { findModes } from './modes.js';
import { oddsOf } from './odds.js';
import type { Profile } from './profile.js';
import { Recording } from './record.js';
import { countOf, type Rows } from './rows.js';
import type { Setting } from './specialize.js';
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
export interface Tuning {
  /** The scratch limb that counts its cycles that fit no mode. */
  readonly misses: number;
  /** Its calls in a mean cycle, and the share of those that should miss. */
  readonly calls: number;
  readonly expected: number;
  /** The operations in a call of the general code. */
  readonly cost: number;
}

/** The root's private limbs are among the scratch limbs. The first is for the mode, and the others for blocks. */
const ROOT_PRIVATE_LIMBS = 64;
/** A recorder runs too seldom to be worth optimizing, and V8 leaves a function of this size alone. */
const RECORDER_SIZE = 150;

/**
 * In the operations that a mispredicted branch is charged. It costs about 80, but the processor foresees nearly all
 * that a profile calls chance, except where instances take turns in one function.
 */
const SURPRISE = { root: 2, stage: 15 };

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
    this.addLoop([callOf('update_tuned', false)], condition);
    return { kernel: this.kernel.finish(), tunings };
  }

  /** The work of all rows offered, times `scale`. */
  tallies(scale: number): Tally[] {
    return this.updates.flatMap((update) => {
      const recording = this.recordings.get(update.name) as Recording;
      if (recording.count === 0) return [];
      const setting = this.speculates(update) ? this.settingFor(update) : undefined;
      const calls = scale * recording.offered;
      return tallyOf(update.job, recording.profile(), setting, update.placeOf).map(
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
  private speculates({ name, job }: Update): boolean {
    const isParent = (this.flatSizes.get(name) ?? 0) > 3 * job.words.nodes.length;
    return !isParent && this.kernel.target.optimizations.has('speculate');
  }

  private settingFor({ foreign }: Update): Setting {
    return { foreign, mayFreeze: this.kernel.target.optimizations.has('idle') };
  }

  /** The call of a stage's update as one of a variant of it. Nothing for any other call. */
  private redirected(action: Action, suffix: string): Action | undefined {
    if (action.kind !== 'invoke') return undefined;
    const { callee } = action;
    if (callee.call.kind !== 'call' || !this.recordings.has(callee.call.name)) return undefined;
    return { ...action, callee: { ...callee, call: { ...callee.call, name: callee.call.name + suffix } } };
  }

  private tune(update: Update, cycles: number, minRows: number): Tuning | undefined {
    const { kernel } = this;
    const { optimizations } = kernel.target;
    const { name: general, hasBase, job: original, foreign } = update;
    const name = `${general}_tuned`;
    const recording = this.recordings.get(general) as Recording;
    if (recording.count < minRows) return void kernel.addSplit(name, hasBase, [callOf(general, hasBase)]);

    const job = { ...original, calls: original.calls.map((call) => this.redirected(call, '_tuned') ?? call) };
    const profile = recording.profile();
    const bodyOf = (mode: { job: Job; profile: Profile; rows: Rows }): Code => {
      const surprise = hasBase ? SURPRISE.stage : SURPRISE.root;
      return emitJob(
        mode.job,
        kernel,
        optimizations.has('odds') ? oddsOf(mode.profile, mode.rows, surprise) : undefined,
      );
    };
    if (!this.speculates(update))
      return void kernel.addSplit(name, hasBase, bodyOf({ job, profile, rows: profile.all }));

    const first = hasBase ? 0 : kernel.table(new Int32Array(ROOT_PRIVATE_LIMBS));
    const [place, ...flags] = Array.from(
      { length: hasBase ? PRIVATE_LIMBS : ROOT_PRIVATE_LIMBS },
      (_, limb) => limbAt(hasBase ? 'instance' : 'scratch', first + limb),
    );
    const setting = this.settingFor(update);
    const demand = new Demand(job, profile, profile.all);
    const cost = demand.cost();
    const modes = findModes(job, profile, demand, setting).map((mode) => ({
      ...mode,
      ...(setting.mayFreeze ? addBlocks(mode.job, mode.profile, mode.rows, foreign, flags) : { flags: [] }),
    }));
    // A datapath with nothing to skip and nothing to choose keeps the code that V8 has already optimized.
    const choices = job.words.nodes.filter(({ op }) => op === 'mux' || op === 'select').length;
    const gainsNothing = modes.every((mode) => mode.cost > 0.95 * cost && mode.flags.length === 0);
    if (
      gainsNothing &&
      choices < job.words.nodes.length / 100 &&
      this.flatSizes.get(general) === job.words.nodes.length
    )
      return void kernel.addSplit(name, hasBase, [callOf(general, hasBase)]);

    const misses = limbAt('scratch', kernel.reserve(1));
    kernel.addSplit(`${general}_miss`, hasBase, [
      store(place, constant(0)),
      store(misses, binary('add', load(misses), constant(1))),
      callOf(general, hasBase),
    ]);
    const stamp = load(limbAt('scratch', this.stamp));
    addDispatch(kernel, { name, hasBase, place, stamp }, modes, bodyOf, callOf(`${general}_miss`, hasBase));
    const expected = 1 - countOf(modes[0].rows) / profile.count;
    return { misses: misses.offset, calls: recording.offered / cycles, expected, cost };
  }
}
