// Watches an engine for `--profile`: times its parts, and samples its updates over the whole run.

import { Header, type Engine } from '../../runtime/model.js';
import type { Tuner } from '../schedule/tune/tuner.js';
import type { Tally } from '../schedule/tune/workload.js';
import { Dice } from '../support/dice.js';
import { cyclesFor, linkSampler, rowsFor, runSome, type Linker } from './sampling.js';

const ROWS = 2000;

export class Profiler {
  /** Milliseconds in clocked logic, with its system tasks; and in the threads of each program. */
  logic = 0;
  readonly programs = new Map<number, number>();
  /** The updates so far, and how many of them were sampled. */
  private updates = 0;
  private samples = 0;
  private readonly limit: number;
  private spacing = 1;
  private gap = 0;
  private readonly dice = new Dice(1);

  constructor(private readonly tuner: Tuner) {
    this.limit = cyclesFor(tuner, ROWS);
  }

  /** For all updates of the run together. */
  tallies(): Tally[] {
    return this.tuner.tallies(this.updates / this.samples);
  }

  /** Gives the functions to call in place of the engine's. */
  watch(engine: Engine, linker: Linker): Partial<Engine> {
    const sampler = linkSampler(this.tuner, linker, this.dice);
    for (const recording of this.tuner.recordings.values())
      recording.restart(rowsFor(this.tuner, ROWS), this.dice);
    const { state } = linker;
    const { resume } = engine;
    const timed =
      <Result>(action: () => Result) =>
      (): Result => {
        const start = performance.now();
        const result = action();
        this.logic += performance.now() - start;
        return result;
      };
    const update = timed(engine.update);
    const loop = engine.cycles && timed(engine.cycles);
    const cycles =
      loop &&
      ((): number => {
        const before = state[Header.remaining];
        const exit = this.isDue() ? runSome(state, sampler.cycles, 1) : runSome(state, loop, this.gap);
        this.count(before - state[Header.remaining]);
        return exit;
      });
    return {
      ...{
        iterate: timed(engine.iterate),
        latch: timed(engine.latch),
        detect: timed(engine.detect),
        sample: timed(engine.sample),
      },
      update: () => {
        if (this.isDue()) sampler.update_record();
        this.count(1);
        update();
      },
      cycles,
      resume: (program, base, pc) => {
        const start = performance.now();
        const next = resume(program, base, pc);
        this.programs.set(program, (this.programs.get(program) ?? 0) + performance.now() - start);
        return next;
      },
    };
  }

  private count(updates: number): void {
    this.updates += updates;
    this.gap -= updates;
  }

  /** The run's length is not known, so the gaps double whenever it has, and half of the rows so far go. */
  private isDue(): boolean {
    if (this.gap > 0) return false;
    if (this.samples >= this.limit) {
      for (const recording of this.tuner.recordings.values()) recording.halve(this.dice);
      [this.samples, this.spacing] = [this.samples / 2, 2 * this.spacing];
    }
    this.samples++;
    this.gap = this.dice.between(1, 2 * this.spacing - 1);
    return true;
  }
}
