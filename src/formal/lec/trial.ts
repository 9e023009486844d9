// Runs both designs in the simulator on given inputs, to confirm a difference and to shorten the way to it.

import type { Inputs, Rig } from '../rig.js';
import type { Deadline, Prover } from '../solver/prover.js';
import { DIFFERS } from './miter.js';
import type { OpenMemory, Problem } from './problem.js';

export interface Trial {
  readonly words: readonly {
    readonly memory: OpenMemory;
    readonly address: number;
    readonly value: bigint;
  }[];
  readonly cycles: readonly Inputs[];
}

/** The designs differ in the last of `cycles` cycles. */
export interface Divergence {
  readonly cycles: number;
  readonly afterEdge: boolean;
}

export interface Observer {
  /** Once a cycle's inputs have changed. Cycles count from 0. */
  beforeEdge?(cycle: number): void;
  afterCycle?(): void;
}

/** Leaves the rig where the designs first differ. */
export function play(rig: Rig, trial: Trial, observer: Observer = {}): Divergence | undefined {
  for (const { memory, address, value } of trial.words)
    for (const field of memory.fields) rig.field(field).write(value, address);
  const differs = rig.simulation.signal(DIFFERS);
  for (const [cycle, inputs] of trial.cycles.entries()) {
    let afterEdge = false;
    const look = (isAfter: boolean): boolean => {
      afterEdge = isAfter;
      if (!isAfter) observer.beforeEdge?.(cycle);
      return differs.get() === 1;
    };
    if (rig.cycle(inputs, look)) return { cycles: cycle + 1, afterEdge };
    observer.afterCycle?.();
  }
  return undefined;
}

/** The miter compares one word of a memory, which an input picks. These are the inputs that find a difference now. */
function differingWords({ miter, rig }: Problem): [input: string, word: bigint][] {
  return miter.checks.flatMap(({ memory }): [string, bigint][] => {
    if (!memory) return [];
    const [a, b] = memory.fields.map((name) => rig.field(name));
    for (let word = 0; word < a.depth; word++)
      if (a.read(word) !== b.read(word)) return [[memory.address, BigInt(word)]];
    return [];
  });
}

/** The trial up to its first difference, if it has one. */
export function confirm(problem: Problem, trial: Trial): Trial | undefined {
  const { rig } = problem;
  rig.rewind();
  let divergence = play(rig, trial);
  const words = differingWords(problem);
  if (words.length > 0) {
    trial = { ...trial, cycles: trial.cycles.map((inputs) => new Map([...inputs, ...words])) };
    rig.rewind();
    divergence = play(rig, trial);
  }
  return divergence && { ...trial, cycles: trial.cycles.slice(0, divergence.cycles) };
}

/** The work spent on shortening a counterexample, in cycles. A rewind counts as some. */
const SHRINK_WORK = 100_000;
const REWIND_WORK = 50;

/** Drops cycles and memory words and clears inputs, for as long as the designs still differ. */
export async function shrink(
  problem: Problem,
  trial: Trial,
  prover: Prover,
  deadline: Deadline,
): Promise<Trial> {
  let work = SHRINK_WORK;
  const attempt = async (smaller: () => Trial): Promise<boolean> => {
    work = work > 0 && (await prover.hasTime(deadline)) ? work - trial.cycles.length - REWIND_WORK : 0;
    const confirmed = work > 0 ? confirm(problem, smaller()) : undefined;
    trial = confirmed ?? trial;
    return confirmed !== undefined;
  };
  for (let size = trial.cycles.length >> 1; size > 0; size >>= 1) {
    for (let at = 0; at + size < trial.cycles.length && work > 0;)
      if (!(await attempt(() => ({ ...trial, cycles: trial.cycles.toSpliced(at, size) })))) at += size;
  }
  for (const word of trial.words)
    await attempt(() => ({ ...trial, words: trial.words.filter((other) => other !== word) }));
  const without = (inputs: Inputs, name: string): Inputs => new Map(inputs).set(name, 0n);
  const names = [...trial.cycles[0].keys()];
  for (const name of names)
    await attempt(() => ({ ...trial, cycles: trial.cycles.map((inputs) => without(inputs, name)) }));
  for (let at = 0; at < trial.cycles.length && work > 0; at++) {
    for (const name of names) {
      if (trial.cycles.at(at)?.get(name))
        await attempt(() => ({ ...trial, cycles: trial.cycles.with(at, without(trial.cycles[at], name)) }));
    }
  }
  return trial;
}
