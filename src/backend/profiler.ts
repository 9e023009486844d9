// Watches an engine for `--profile`: times its parts, and samples its updates over the whole run.

import type { Engine } from '../../runtime/model.js';
import type { Tuner } from '../schedule/tune/tuner.js';
import type { Tally } from '../schedule/tune/workload.js';
import { Sampling, type Linker } from './sampling.js';

const ROWS = 2000;

export class Profiler {
  /** Milliseconds in clocked logic, with its system tasks; and in the threads of each program. */
  logic = 0;
  readonly programs = new Map<number, number>();
  private readonly sampling: Sampling;

  constructor(
    private readonly tuner: Tuner,
    linker: Linker,
  ) {
    this.sampling = new Sampling(tuner, linker, ROWS, 0);
  }

  /** For all updates of the run together. */
  tallies(): Tally[] {
    return this.tuner.tallies(this.sampling.updates / this.sampling.samples);
  }

  /** Gives the functions to call in place of the engine's. */
  watch({ iterate, latch, detects, samples, update, cycles, resume }: Engine): Partial<Engine> {
    const [timedUpdate, timedCycles] = [this.timed(update), cycles && this.timed(cycles)];
    return {
      iterate: this.timed(iterate),
      latch: this.timed(latch),
      detects: detects.map((detect) => this.timed(detect)),
      samples: samples.map((sample) => this.timed(sample)),
      update: () => {
        this.sampling.beforeUpdate();
        timedUpdate();
      },
      cycles: timedCycles && (() => this.sampling.cycles(timedCycles)),
      resume: (program, base, pc) => {
        const start = performance.now();
        const next = resume(program, base, pc);
        this.programs.set(program, (this.programs.get(program) ?? 0) + performance.now() - start);
        return next;
      },
    };
  }

  private timed<Result>(action: () => Result): () => Result {
    return () => {
      const start = performance.now();
      const result = action();
      this.logic += performance.now() - start;
      return result;
    };
  }
}
