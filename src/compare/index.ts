// Performs one scenario under both Sluice and Verilator.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileFault } from '../../runtime/errors.js';
import type { Simulation } from '../api/types.js';
import { formatCount, secondsSince } from '../run/figures.js';
import { perform, prepare } from '../run/perform.js';
import type { Observer, Outcome, Scenario } from '../run/scenario.js';
import { errorAt } from '../support/diagnostics.js';
import { differences, type Result } from './difference.js';
import { runExecutable } from './executable.js';
import { recordStates, stateDifference } from './states.js';
import { describeSubject } from './subject.js';
import { buildModel, NO_OPTIMIZATION, verilatorVersion, type Model } from './verilator.js';

export interface CompareOptions extends Observer {
  /** How often each simulator runs, taking turns. By default once. */
  readonly rounds?: number;
  readonly verilatorArguments?: readonly string[];
  /** Also compares the registers after every cycle. That is a check and no race, so Verilator's C++ is not optimized. */
  readonly eachCycle?: boolean;
  /** Told when Verilator starts on something, of whose progress nothing is known. */
  onStep?(step: string): void;
}

/** What one simulator did. */
export interface Side {
  /** Of the first round. */
  readonly result: Result;
  /** From source text to a simulator that is ready to run. */
  readonly buildSeconds: number;
  /** The median of the rounds. */
  readonly runSeconds: number;
}

export interface Comparison {
  readonly verilatorVersion: string;
  readonly sluice: Side;
  readonly verilator: Side;
  /** How many registers were compared after every cycle. */
  readonly registers: number;
  /** Empty if the results were equal in every round. */
  readonly differences: readonly string[];
}

interface SluiceRun {
  readonly sim: Simulation;
  readonly outcome: Outcome;
  readonly result: Result;
  readonly buildSeconds: number;
}

async function runSluice(scenario: Scenario, observer: Observer): Promise<SluiceRun> {
  const printed: Buffer[] = [];
  const onOutput = (bytes: Buffer): void => void printed.push(Buffer.from(bytes));
  const start = performance.now();
  const sim = await prepare({ ...scenario, options: { ...scenario.options, onOutput } }, observer);
  const buildSeconds = secondsSince(start);
  const outcome = await perform(sim, scenario, observer);
  observer.signal?.throwIfAborted();
  const result = { ...outcome, output: Buffer.concat(printed), failed: outcome.failures.length > 0 };
  return { sim, outcome, result, buildSeconds };
}

/** Takes a run of its own, since a fluid design does not come to rest while it is watched. */
async function compareStates(
  scenario: Scenario,
  model: Model,
  cycles: number,
  { signal }: Observer,
): Promise<string[]> {
  if (model.registers.length === 0) throw errorAt(undefined, '--each-cycle finds no register to compare');
  const options = { ...scenario.options, keep: 'all', onOutput: (): void => {} } as const;
  const watched = { ...scenario, cycles, options };
  const sim = await prepare(watched, {});
  const states = recordStates(sim, model.registers);
  await perform(sim, watched, { signal });
  signal?.throwIfAborted();
  return stateDifference(states, model.states(), cycles);
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function sideOf(results: readonly Result[], buildSeconds: number): Side {
  return { result: results[0], buildSeconds, runSeconds: median(results.map(({ seconds }) => seconds)) };
}

function createBuildFolder(): string {
  // The path goes through make and a shell, unquoted.
  const parent = /^[\w./-]+$/.test(tmpdir()) ? tmpdir() : '/tmp';
  try {
    return mkdtempSync(join(parent, 'sluice-compare-'));
  } catch (error) {
    throw errorAt(undefined, `cannot make a build folder in '${parent}': ${fileFault(error)}`);
  }
}

export async function compare(scenario: Scenario, options: CompareOptions = {}): Promise<Comparison> {
  const { rounds = 1, eachCycle = false, verilatorArguments, signal, onNote, onStep } = options;
  const version = await verilatorVersion();
  const first = await runSluice(scenario, options);
  if (eachCycle && first.sim.clock === undefined)
    throw errorAt(
      undefined,
      '--each-cycle needs a clock, but the design has none, or several; name one with --clock',
    );
  const subject = await describeSubject(scenario, first.sim, first.outcome, eachCycle);
  const folder = createBuildFolder();
  try {
    onNote?.(`building with Verilator ${version}`);
    onStep?.('Verilator builds');
    const model = await buildModel(subject, {
      folder,
      extraArguments: verilatorArguments,
      optimization: eachCycle ? NO_OPTIMIZATION : undefined,
      signal,
    });
    if (model.isTimed && subject.sim.clock !== undefined && !subject.generatedClock) {
      onNote?.(
        "the design has delays, which slow Verilator; if they don't matter, add --verilator-arg=--no-timing",
      );
    }
    const runModel = (): Promise<Result> => {
      onStep?.('Verilator runs');
      return runExecutable(model.executable, scenario, signal);
    };
    const sluice = [first.result];
    const verilator = [await runModel()];
    const skipped = [...first.result.ports.keys()].filter((name) => !verilator[0].ports.has(name));
    if (skipped.length > 0) onNote?.(`not compared, since they are not plain ports: ${skipped.join(', ')}`);

    const quiet = { ...scenario, options: { ...scenario.options, onWarning: (): void => {} } };
    let found = differences(sluice[0], verilator[0]);
    if (eachCycle) {
      const cycles = Math.min(sluice[0].cycles, verilator[0].cycles);
      found = [...(await compareStates(quiet, model, cycles, options)), ...found];
      const missing = subject.registers.length - model.registers.length;
      if (missing > 0)
        onNote?.(`not compared, since Verilator names them otherwise: ${formatCount(missing, 'register')}`);
    }
    for (let round = 1; round < rounds && found.length === 0; round++) {
      sluice.push((await runSluice(quiet, { ...options, onNote: undefined })).result);
      verilator.push(await runModel());
      found = differences(sluice[round], verilator[round]);
    }
    return {
      verilatorVersion: version,
      sluice: sideOf(sluice, first.buildSeconds),
      verilator: sideOf(verilator, model.buildSeconds),
      registers: model.registers.length,
      differences: found,
    };
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
