// What the second tier and the profiler both need to sample a run.

import { Header } from '../../runtime/model.js';
import type { Kernel } from '../schedule/kernel/ir.js';
import type { Tuner } from '../schedule/tune/tuner.js';
import type { Dice } from '../support/dice.js';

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
const MIN_CYCLES = 64;

/** For two samplers' rows, and for tables. Pages that are never touched cost nothing. */
export function spareLimbs(tuner: Tuner): number {
  return 2 ** 18 + 16 * tuner.size;
}

export function rowsFor(tuner: Tuner, wanted: number): number {
  return Math.min(wanted, Math.ceil(MAX_SAMPLED_LIMBS / tuner.size));
}

/** One cycle gives a row for each instance of a stage, so a design of many needs few. */
export function cyclesFor(tuner: Tuner, rows: number): number {
  return Math.min(rows, Math.max(MIN_CYCLES, Math.ceil((2 * rows * tuner.size) / tuner.flatSize)));
}

export function linkSampler(tuner: Tuner, linker: Linker, dice: Dice): Exports {
  const kernel = tuner.sampler();
  const recordings = [...tuner.recordings.values()];
  return linker.link(kernel, (routine) => recordings[-1 - routine].take(linker.scratch, dice));
}

/** Runs no more than `count` of the cycles that the runtime has asked for, and leaves the others to it. */
export function runSome(state: Int32Array, loop: () => number, count: number): number {
  const rest = Math.max(0, state[Header.remaining] - count);
  state[Header.remaining] -= rest;
  const exit = loop();
  state[Header.remaining] += rest;
  return exit;
}
