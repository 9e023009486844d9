// Samples a run evenly from some point on, however long it lasts, for the second tier or the profiler.

import { Header } from '../../runtime/model.js';
import type { Kernel } from '../schedule/kernel/ir.js';
import type { Tuner } from '../schedule/tune/tuner.js';
import { Dice } from '../support/dice.js';

export type Exports = Readonly<Record<string, (...args: number[]) => number>>;

export interface Linker {
  readonly state: Int32Array;
  /** With `spareLimbs` beyond the first kernel's. */
  readonly scratch: Int32Array;
  /** `extra` gets the routines with negative numbers. */
  link(kernel: Kernel, extra: (routine: number) => void): Exports;
}

/** A large design gets fewer rows, so that they fit in this many limbs. */
const MAX_SAMPLED_LIMBS = 2 ** 24;
const MIN_CYCLES = 96;
const MAX_SPACING = 2 ** 29;

/** For two samplers' rows, and for tables. Pages that are never touched cost nothing. */
export function spareLimbs(tuner: Tuner): number {
  return 2 ** 18 + 16 * tuner.size;
}

/** Runs no more than `count` of the cycles that the runtime has asked for, and leaves the others to it. */
function runSome(state: Int32Array, loop: () => number, count: number): number {
  const rest = Math.max(0, state[Header.remaining] - count);
  state[Header.remaining] -= rest;
  const exit = loop();
  state[Header.remaining] += rest;
  return exit;
}

export class Sampling {
  /** The updates so far, and how many of them the recordings stand for. */
  updates = 0;
  samples = 0;
  /** With this many samples, half of them go and the gaps double. */
  readonly limit: number;
  private spacing: number;
  private gap = 0;
  private readonly sampler: Exports;
  private readonly dice = new Dice(1);

  /** It keeps up to `rows` for each update, and first has them after about `span` cycles. */
  constructor(
    private readonly tuner: Tuner,
    private readonly linker: Linker,
    rows: number,
    span: number,
  ) {
    const capacity = Math.min(rows, Math.ceil(MAX_SAMPLED_LIMBS / tuner.size));
    // One cycle gives a row for each instance of a stage, so a design of many needs few.
    this.limit = Math.min(
      capacity,
      Math.max(MIN_CYCLES, Math.ceil((2 * capacity * tuner.size) / tuner.flatSize)),
    );
    this.spacing = Math.min(MAX_SPACING, Math.max(1, Math.floor(span / this.limit)));
    const kernel = tuner.sampler(capacity);
    const recordings = [...tuner.recordings.values()];
    this.sampler = linker.link(kernel, (routine) => recordings[-1 - routine].take(linker.scratch, this.dice));
  }

  /** In place of a call of a cycle loop: runs it up to the next sample, or takes that. */
  cycles(loop: () => number): number {
    const { state } = this.linker;
    const before = state[Header.remaining];
    const exit = this.isDue() ? runSome(state, this.sampler.cycles, 1) : runSome(state, loop, this.gap);
    this.count(before - state[Header.remaining]);
    return exit;
  }

  /** Before an update outside the cycle loop. */
  beforeUpdate(): void {
    if (this.isDue()) this.sampler.update_record();
    this.count(1);
  }

  private count(updates: number): void {
    this.updates += updates;
    this.gap -= updates;
  }

  private isDue(): boolean {
    if (this.gap > 0) return false;
    if (this.samples >= this.limit) {
      for (const recording of this.tuner.recordings.values()) recording.halve(this.dice);
      [this.samples, this.spacing] = [this.samples / 2, Math.min(MAX_SPACING, 2 * this.spacing)];
    }
    this.samples++;
    // At random, or a design's own period could hide what it does between samples.
    this.gap = this.dice.between(1, 2 * this.spacing - 1);
    return true;
  }
}
