// Decides when a long run is sampled and compiled again, and runs whichever cycle loop is current. Only the speed
// depends on these decisions, never a result.

import { Header } from '../../runtime/model.js';
import type { Kernel } from '../schedule/kernel/ir.js';
import type { Tuner, Tuning } from '../schedule/tune/tuner.js';

export interface Pace {
  /** The milliseconds in cycle loops before sampling starts, for a design of so many words. */
  delay(words: number): number;
  /** The cycles to sample, and the least that an update needs to be tuned. */
  readonly rows: number;
  readonly minRows: number;
  /** The run goes on for this many times as long as a tuning took before there is another. */
  readonly patience: number;
}

/** Sampling lasts about as long as the delay, which is about what a tuning takes. */
export const USUAL_PACE: Pace = { delay: (words) => 120 + words / 50, rows: 1500, minRows: 32, patience: 3 };

export interface Linker {
  readonly state: Int32Array;
  /** With `spareLimbs` beyond the first kernel's. */
  readonly scratch: Int32Array;
  /** Gives the kernel's cycle loop. `extra` gets the routines with negative numbers. */
  link(kernel: Kernel, extra: (routine: number) => void): () => number;
}

/** Tuning a larger design would hold up the run for more than some seconds. */
const MAX_WORDS = 150_000;
/** A large design gets fewer rows, so that they fit in this many limbs. */
const MAX_SAMPLED_LIMBS = 2 ** 24;
/** A tuning is out of date when this share of the work, beyond what it expected, runs the general code. */
const STALE = 0.12;
const MODE_TAGS = 2;
const MAX_STAMP = 2 ** 31 - 2 * MODE_TAGS;

/** One for all engines, as the bytes of a state can pass from one to another. */
let stamp = 0;

export function spareLimbs(tuner: Tuner | undefined): number {
  return tuner && tuner.size <= MAX_WORDS ? 2 ** 18 + 16 * tuner.size : 0;
}

export class Tiers {
  private current: () => number;
  private sampler: (() => number) | undefined;
  private tunings: readonly Tuning[] = [];
  private readonly rows: number;
  private seed = 1;
  /** Since the last review: the milliseconds in cycle loops, and their cycles. */
  private spent = 0;
  private cycles = 0;
  /** How long until the next review. */
  private period: number;
  private generations = 0;
  private isBrief = false;
  /** While sampling: the samples still to take, the mean cycles between two, and those until the next. */
  private wanted = 0;
  private spacing = 0;
  private gap = 0;

  constructor(
    private readonly plain: () => number,
    private readonly tuner: Tuner,
    private readonly linker: Linker,
    private readonly pace: Pace,
  ) {
    this.current = plain;
    this.period = spareLimbs(tuner) > 0 ? pace.delay(tuner.size) : Infinity;
    this.rows = Math.min(pace.rows, Math.floor(MAX_SAMPLED_LIMBS / tuner.size));
  }

  /** An engine's `cycles`. It may stop early, between cycles. */
  readonly run = (): number => {
    const count = this.linker.state[Header.remaining];
    if (this.wanted > 0)
      return this.gap > 0 ? this.runFor(this.current, Math.min(this.gap, count)) : this.sample();
    // A look at the time costs as much as a few cycles, so a loop that devices keep stopping is timed now and then.
    const weight = this.cycles > 64 && this.isBrief ? (this.random() < 1 / 32 ? 32 : 0) : 1;
    const [before, start] = [this.cycles, weight && performance.now()];
    const exit = this.runFor(this.current, count);
    this.isBrief = this.cycles - before < 64;
    if (weight) this.spent += weight * (performance.now() - start);
    if (this.spent >= this.period) this.review();
    return exit;
  };

  private readonly random = (): number => {
    this.seed = (Math.imul(this.seed, 1664525) + 1013904223) | 0;
    return (this.seed >>> 0) / 2 ** 32;
  };

  private runFor(loop: () => number, count: number): number {
    const { state, scratch } = this.linker;
    const rest = state[Header.remaining] - count;
    state[Header.remaining] = count;
    if (stamp < MAX_STAMP) scratch[this.tuner.stamp] = stamp += MODE_TAGS;
    const exit = (stamp < MAX_STAMP ? loop : this.plain)();
    const done = count - state[Header.remaining];
    this.cycles += done;
    this.gap -= done;
    state[Header.remaining] += rest;
    return exit;
  }

  private review(): void {
    if (this.generations === 0 || this.staleness() > STALE) {
      this.sampler ??= this.linkSampler();
      for (const recording of this.tuner.recordings.values()) recording.restart(this.rows, this.random);
      this.wanted = this.rows;
      this.spacing =
        (this.cycles * Math.min(1, this.pace.delay(this.tuner.size) / this.spent || 0)) / this.rows;
      this.gap = 0;
    }
    this.restartCounts();
  }

  private restartCounts(): void {
    for (const { misses } of this.tunings) this.linker.scratch[misses] = 0;
    [this.spent, this.cycles] = [0, 0];
  }

  private staleness(): number {
    let [missed, all] = [0, 0];
    for (const { misses, calls, expected, cost } of this.tunings) {
      missed += cost * ((this.linker.scratch[misses] >>> 0) / this.cycles - calls * expected);
      all += cost * calls;
    }
    return missed / all;
  }

  private linkSampler(): () => number {
    const kernel = this.tuner.sampler();
    const recordings = [...this.tuner.recordings.values()];
    return this.linker.link(kernel, (routine) =>
      recordings[-1 - routine].take(this.linker.scratch, this.random),
    );
  }

  private sample(): number {
    const exit = this.runFor(this.sampler as () => number, 1);
    // At random, or a design's own period could hide what it does between samples.
    this.gap = Math.floor(2 * this.spacing * this.random());
    if (--this.wanted === 0) this.tune();
    return exit;
  }

  private tune(): void {
    const start = performance.now();
    const { kernel, tunings } = this.tuner.tuned(this.rows, this.pace.minRows);
    const fits = kernel.scratchLimbs <= this.linker.scratch.length;
    this.current = fits ? this.linker.link(kernel, () => undefined) : this.plain;
    this.tunings = fits ? tunings : [];
    // A run that keeps changing is tuned ever more seldom.
    this.period = this.pace.patience * 2 ** this.generations++ * (performance.now() - start);
    this.restartCounts();
  }
}
