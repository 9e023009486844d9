// The counters that sampling reads: signals that only count up, and the cycle.

import { sessionOf } from '../api/simulation.js';
import { signalsOf } from '../api/targets.js';
import type { Simulation } from '../api/types.js';
import { errorAt } from '../support/diagnostics.js';

export const CYCLES = 'cycles';

/** Starts a count. Its result gives how far the counter has come since; a signal may have wrapped once. */
export type Counter = () => () => number;

export function counterOf(sim: Simulation, name: string): Counter {
  if (name === CYCLES) {
    return () => {
      const start = sim.cycle;
      return () => sim.cycle - start;
    };
  }
  const signal = sim.signal(name);
  return () => {
    const start = signal.getBig();
    return () => Number(BigInt.asUintN(signal.width, signal.getBig() - start));
  };
}

/** The design's one count of retired instructions, or else the fallback. */
export function findWork(sim: Simulation, fallback: string | undefined): string {
  const all = [...signalsOf(sessionOf(sim).recipe.closed)];
  const found = all.map(({ name }) => name).filter((name) => /(^|\.)m?instret$/.test(name));
  if (found.length === 1) return found[0];
  if (fallback !== undefined && fallback !== CYCLES) return fallback;
  const fault =
    found.length === 0 ? "no signal is named 'instret'" : `it may be '${found[0]}' or '${found[1]}'`;
  throw errorAt(
    undefined,
    `sampling needs a counter of work, such as instructions, but ${fault}; name one (--sample-work, or the option 'work')`,
  );
}
