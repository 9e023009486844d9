// Saves checkpoints during a run, and at its end.

import type { Simulation } from '../api/types.js';
import { saveCheckpoint } from '../state/checkpoints.js';
import { errorAt } from '../support/diagnostics.js';
import type { Companion } from './scenario.js';

export interface Saving {
  /** `%d` in it stands for the cycle. Without a path, only the periodic ones are saved, under the top's name. */
  readonly path: string | undefined;
  readonly every: number | undefined;
}

export function saver(sim: Simulation, { path, every }: Saving): Companion {
  const pattern = path ?? `${sim.top.replace(/\W/g, '_') || 'design'}-%d.ckpt`;
  const save = (): void => saveCheckpoint(sim, pattern.replaceAll('%d', String(sim.cycle)));
  const end = (): void => (path === undefined ? undefined : save());
  if (every === undefined) return { end };
  if (sim.clock === undefined)
    throw errorAt(
      undefined,
      '--checkpoint-every counts cycles, but the design has no clock; name one with --clock',
    );
  let due = (Math.floor(sim.cycle / every) + 1) * every;
  return {
    run(options, next) {
      const left = due - sim.cycle;
      const wanted = options.cycles ?? Infinity;
      const stop = next({ ...options, cycles: Math.min(wanted, Math.max(left, 0)) });
      if (stop !== 'cycles' || sim.cycle < due) return stop;
      due = (Math.floor(sim.cycle / every) + 1) * every;
      save();
      return left < wanted ? 'timeout' : stop;
    },
    end,
  };
}
