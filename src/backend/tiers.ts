// Decides when a long run is sampled and compiled again, and runs whichever cycle loop is current. Only the speed
// depends on these decisions, never a result.

import { Header, type Watcher } from '../../runtime/model.js';
import { fitsInLoop, WATCHING_IN_PLACE } from '../schedule/cycle-code.js';
import type { ProbePlan } from '../schedule/plan/plan.js';
import type { Tuner, Tuning } from '../schedule/tune/tuner.js';
import { Dice } from '../support/dice.js';
import { Sampling, type Linker } from './sampling.js';

export interface Pace {
  /** The milliseconds in cycle loops before sampling starts, for a design of so many words. */
  delay(words: number): number;
  /** The cycles to sample, and the least that an update needs to be tuned. */
  readonly rows: number;
  readonly minRows: number;
  /** The run goes on for this many times as long as a tuning took before there is another. */
  readonly patience: number;
}

/** The first samples take about as long as the delay, which is about what a tuning takes. */
export const USUAL_PACE: Pace = { delay: (words) => 120 + words / 50, rows: 2000, minRows: 32, patience: 3 };

/** Tuning a larger design would hold up the run for more than some seconds. */
const MAX_WORDS = 150_000;
/** A tuning is out of date when this share of the work, beyond what it expected, runs the general code. */
const STALE = 0.04;
/** Nothing misses when a busy design comes to rest, so after this many reviews it is tuned again anyway. */
const MAX_REVIEWS = 12;
/** A look at the time costs as much as a few cycles, so one in this many brief calls gets it. */
const BRIEF = 32;
/** Fewer cycles than this do not repay the entry to a mode. */
const MIN_CYCLES = 3;
const MODE_TAGS = 2;
const MAX_STAMP = 2 ** 31 - 2 * MODE_TAGS;

/** One for all engines, as the bytes of a state can pass from one to another. */
let stamp = 0;

/** The plans of the conditions that a run may watch. */
export const conditionPlans = new WeakMap<Watcher['check'], ProbePlan>();

export class Tiers {
  private current: () => number;
  private sampling: Sampling | undefined;
  private tunings: readonly Tuning[] = [];
  /** The condition that the tuned loop has compiled in. */
  private inPlace: Watcher['check'] | undefined;
  private generations = 0;
  /** Those that the present tuning has passed, and how long until the next. */
  private reviews = 0;
  private period: number;
  /** Since the last review: the milliseconds in cycle loops, and their cycles. */
  private spent = 0;
  private cycles = 0;
  /** Whether the last call ran few cycles, as when a device keeps stopping the loop. */
  private wasBrief = false;
  private readonly dice = new Dice(1);

  constructor(
    private readonly plain: () => number,
    private readonly tuner: Tuner,
    private readonly linker: Linker,
    private readonly watch: Watcher,
    private readonly pace: Pace,
  ) {
    this.current = plain;
    this.period = tuner.size <= MAX_WORDS ? pace.delay(tuner.size) : Infinity;
  }

  /** An engine's `cycles`. It may stop early, between cycles. */
  readonly run = (): number => {
    const { sampling } = this;
    const { state, scratch } = this.linker;
    const asked = state[Header.remaining];
    if (asked < MIN_CYCLES || stamp >= MAX_STAMP) return this.plain();
    if (this.generations > 0) scratch[this.tuner.stamp] = stamp += MODE_TAGS;
    if (state[Header.watching] !== 0 && this.watch.check === this.inPlace)
      state[Header.watching] = WATCHING_IN_PLACE;

    const weight = this.wasBrief ? BRIEF * Number(this.dice.chance(1 / BRIEF)) : 1;
    const start = weight && performance.now();
    const samples = sampling?.samples;
    const exit = sampling ? sampling.cycles(this.current) : this.current();
    if (sampling && sampling.samples !== samples) {
      if (this.generations === 0 && sampling.samples >= sampling.limit) this.tune(sampling);
      return exit;
    }
    const done = asked - state[Header.remaining];
    this.cycles += done;
    this.wasBrief = done < BRIEF;
    if (weight) this.spent += (this.wasBrief ? weight : 1) * (performance.now() - start);
    if (this.spent >= this.period) this.review();
    return exit;
  };

  private review(): void {
    if (!this.sampling) this.sampling = new Sampling(this.tuner, this.linker, this.pace.rows, this.cycles);
    else if (this.generations > 0 && (this.staleness() > STALE || ++this.reviews > MAX_REVIEWS))
      this.tune(this.sampling);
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

  private tune({ samples }: Sampling): void {
    const start = performance.now();
    const watched = conditionPlans.get(this.watch.check);
    const condition = watched && fitsInLoop(watched) ? watched : undefined;
    this.inPlace = condition && this.watch.check;
    const { kernel, tunings } = this.tuner.tuned(samples, this.pace.minRows, condition);
    const fits = kernel.scratchLimbs <= this.linker.scratch.length;
    this.current = fits ? this.linker.link(kernel, () => undefined).cycles : this.plain;
    this.tunings = fits ? tunings : [];
    // A run that keeps changing is tuned ever more seldom.
    this.period = this.pace.patience * 2 ** this.generations++ * (performance.now() - start);
    this.reviews = 0;
    this.restartCounts();
  }
}
