// Where a run is headed, in terms that hold for any version of the design, and running there in slices.

import type { Snapshot } from '../../runtime/snapshot.js';
import { sessionOf, type Simulator } from '../api/simulation.js';
import type { Condition, StopReason } from '../api/types.js';

/** How long a simulation runs before edits, signals and the prompt get a turn, in milliseconds. */
export const SLICE_MS = 20;

/** The first of these to be reached ends the run. */
export interface Goal {
  readonly cycle?: number;
  readonly time?: string | number;
  readonly until?: Condition;
}

export function timeOf({ time, design }: Snapshot): string {
  return `${time}e${design.timescale.precision}s`;
}

/** Where a simulation is. A cycle means the same after an edit of the clock's period, but has only its end. */
export function placeOf(sim: Simulator, endsCycle: boolean): Goal {
  if (endsCycle && sim.clock !== undefined) return { cycle: sim.cycle };
  const session = sessionOf(sim);
  const { unit, precision } = session.recipe.design.timescale;
  return { time: `${session.now()}e${precision - unit}` };
}

export function runSlice(sim: Simulator, { cycle, time, until }: Goal): StopReason {
  const cycles = cycle === undefined ? undefined : Math.max(0, cycle - sim.cycle);
  return sim.run({ cycles, time, until, timeout: SLICE_MS });
}
