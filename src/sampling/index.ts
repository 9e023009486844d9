// Sampling after SMARTS (Wunderlich and others, 2003). A run goes on collapsed, which keeps caches and predictors
// warm. Once in each period it turns cycle-accurate, fills its pipeline, and measures a short window.

import { Pacer, type Procedure, type Run } from '../api/fluid/pace.js';
import { randomFraction } from '../api/fluid/readiness.js';
import { Switch } from '../api/fluid/switching.js';
import { sessionOf } from '../api/simulation.js';
import type { RunOptions, Simulation, StopReason } from '../api/types.js';
import { checkCount } from '../api/values.js';
import { errorAt } from '../support/diagnostics.js';
import { checkOptions } from '../support/options.js';
import { counterOf, CYCLES, findWork, type Counter } from './counters.js';
import { estimateRatio, type Estimate, type Sample } from './estimate.js';

export type { Estimate };

export interface SampleOptions {
  /** A counter that means the same in both forms. By default the signal named `instret`, or else the denominator. */
  readonly work?: string;
  /** Two counters, each a signal or `'cycles'`. By default the cycles and the work, which gives the CPI. */
  readonly ratio?: readonly [numerator: string, denominator: string];
  /** Cycles in each of which one window is measured, at a random place. By default 200,000, and more in a long run. */
  readonly period?: number;
  /** Cycle-accurate cycles before each window. By default 100. */
  readonly warmup?: number;
  /** The work in a window. By default 1,000. */
  readonly window?: number;
  /** For the places of the windows. By default the load's. */
  readonly seed?: number;
}

export interface Sampler {
  /** The two counters. */
  readonly ratio: readonly [numerator: string, denominator: string];
  /** Like the simulation's own `run`. */
  run(options?: RunOptions): StopReason;
  /** Of the run so far. Nothing before the first window has ended. */
  estimate(): Estimate | undefined;
}

/** A window ends when it lacks no more than this share of its work, or has taken this many cycles for each unit. */
const [SHORTFALL, PATIENCE] = [1 / 16, 1000];

/** The default period doubles after each so many windows, as more of them would add little. */
const WINDOWS_PER_DOUBLING = 100;

export class Sampling implements Sampler {
  readonly ratio: Sampler['ratio'];
  private readonly counters: readonly [numerator: Counter, denominator: Counter, work: Counter];
  private readonly plan: Required<Omit<SampleOptions, 'work' | 'ratio'>>;
  private readonly switch: Switch;
  private readonly pacer: Pacer;
  private readonly windows: (Omit<Sample, 'weight'> & { weight: number })[] = [];
  /** The work since the last period that had a window. */
  private unweighed: () => number;

  constructor(
    private readonly sim: Simulation,
    options: SampleOptions,
  ) {
    const { period = 200_000, warmup = 100, window = 1000, seed = sessionOf(sim).seed } = options;
    this.plan = { period, warmup, window, seed };
    for (const [name, count] of Object.entries(this.plan)) checkCount(`the ${name} of sampling`, count);
    if (window === 0 || period < warmup + window)
      throw errorAt(
        undefined,
        `a period of ${period} cycles must hold a warm-up of ${warmup} and a window of ${window}, which is not 0`,
      );
    const work = options.work ?? findWork(sim, options.ratio?.[1]);
    if (work === CYCLES)
      throw errorAt(undefined, 'cycles are no measure of work, as they differ between the forms');
    this.ratio = options.ratio ?? [CYCLES, work];
    this.counters = [counterOf(sim, this.ratio[0]), counterOf(sim, this.ratio[1]), counterOf(sim, work)];
    this.unweighed = this.counters[2]();
    this.switch = Switch.of(sim);
    this.switch.prepare();
    this.pacer = new Pacer(sim, this.periods(options.period === undefined));
  }

  run(options: RunOptions = {}, next: Run = (limits) => this.sim.run(limits)): StopReason {
    return this.pacer.run(options, next);
  }

  estimate(): Estimate | undefined {
    const last = this.windows.at(-1);
    return last && estimateRatio(this.windows.with(-1, { ...last, weight: last.weight + this.unweighed() }));
  }

  /** A design that cannot be collapsed just now runs on as it is, which is only slower. */
  private *periods(grows: boolean): Procedure {
    const { sim, windows } = this;
    const { warmup, window, seed } = this.plan;
    const forward = function* (forms: Switch, to: number): Procedure {
      if (to > sim.cycle) yield* forms.collapse();
      if (to > sim.cycle) yield { cycles: to - sim.cycle };
    };
    for (let number = 0; ; number++) {
      const start = sim.cycle;
      const period = this.plan.period * (grows ? 2 ** Math.floor(number / WINDOWS_PER_DOUBLING) : 1);
      yield* forward(
        this.switch,
        start + Math.floor(randomFraction(seed, number) * (period - warmup - window)),
      );
      const measured = (yield* this.switch.expand()) ? yield* this.measure() : undefined;
      if (measured) windows.push({ ...measured, weight: 0 });
      yield* forward(this.switch, start + period);
      if (windows.length === 0) continue;
      windows[windows.length - 1].weight += this.unweighed();
      this.unweighed = this.counters[2]();
    }
  }

  /** A window is so much work, not so many cycles, or slow parts of a run would count for too little. */
  private *measure(): Procedure<Omit<Sample, 'weight'> | undefined> {
    const { warmup, window } = this.plan;
    yield { cycles: warmup };
    const [numerator, denominator, work] = this.counters.map((counter) => counter());
    let cycles = 0;
    for (let done = 0; window - done > SHORTFALL * window && cycles < PATIENCE * window; done = work()) {
      // At the pace so far, but never for longer than it has taken already.
      const more = cycles === 0 ? window : Math.min(cycles, Math.ceil(((window - done) * cycles) / done));
      yield { cycles: more };
      cycles += more;
    }
    return work() > 0 ? { numerator: numerator(), denominator: denominator(), work: work() } : undefined;
  }
}

/** Estimates a ratio of counters, as a cycle-accurate run would give it, at nearly the speed of the collapsed form. */
export function sample(sim: Simulation, options: SampleOptions = {}): Sampler {
  checkOptions('sample', options, {
    work: ['string'],
    ratio: ['strings'],
    period: ['number'],
    warmup: ['number'],
    window: ['number'],
    seed: ['number'],
  });
  if ((options.ratio?.length ?? 2) !== 2)
    throw errorAt(undefined, "the option 'ratio' of sample is a numerator and a denominator");
  return new Sampling(sim, options);
}
