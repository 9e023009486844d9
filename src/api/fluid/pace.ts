// Runs a simulation for a procedure that has things to do between stretches of cycles. The procedure is a generator,
// so a run may end anywhere in it, on a limit or a timeout, and the next goes on from there.

import type { RunOptions, Simulation, StopReason } from '../types.js';

export interface Stretch {
  readonly cycles: number;
  /** Runs each piece of it, by calling `run` once. */
  around?(run: () => StopReason): StopReason;
}

export type Procedure<Result = void> = Generator<Stretch, Result, void>;

export type Run = (options: RunOptions) => StopReason;

export class Pacer {
  private present: { readonly stretch: Stretch; readonly end: number } | undefined;

  constructor(
    private readonly sim: Simulation,
    private readonly procedure: Procedure,
  ) {}

  /** Like `next`. Once the procedure is over, it is just that. */
  run(options: RunOptions, next: Run): StopReason {
    const { sim } = this;
    const limit = sim.cycle + (options.cycles ?? Infinity);
    const deadline = performance.now() + (options.timeout ?? Infinity);
    for (;;) {
      while (!this.present || sim.cycle >= this.present.end) {
        const stretch = this.procedure.next().value ?? { cycles: Infinity };
        this.present = { stretch, end: sim.cycle + stretch.cycles };
      }
      const { stretch, end } = this.present;
      const cycles = Math.min(end, limit) - sim.cycle;
      const timeout = options.timeout === undefined ? undefined : Math.max(0, deadline - performance.now());
      const run = (): StopReason =>
        next({ ...options, cycles: cycles === Infinity ? undefined : cycles, timeout });
      const stop = stretch.around ? stretch.around(run) : run();
      if (stop !== 'cycles' || sim.cycle >= limit) return stop;
      if (timeout === 0) return 'timeout';
    }
  }
}
