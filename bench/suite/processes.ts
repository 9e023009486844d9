// Runs either simulator in a process of its own, under GNU time, which reports what it used.

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { Bench } from 'tinybench';
import type { Result } from '../../src/compare/difference.js';
import { runExecutable, type Executable } from '../../src/compare/executable.js';
import type { Outcome, Scenario } from '../../src/run/scenario.js';
import { inPackage } from '../../src/support/package.js';
import { inScratch } from './script.js';

interface Usage {
  readonly peakBytes: number;
  readonly cpuSeconds: number;
}

export type Run = Result & Usage;

/** What `sluice run --json` prints. */
interface Printed extends Pick<Outcome, 'stop' | 'cycles' | 'time' | 'failures'> {
  readonly runSeconds: number;
  readonly ports: Readonly<Record<string, string>>;
  readonly output: string;
}

export const COMMAND = inPackage('dist/sluice.js');
const SLUICE = [process.execPath, COMMAND];
const SLUICE_RUN = [...SLUICE, 'run'];

/** Throws, with what it wrote to standard error, if the design fails. */
function output([command, ...args]: readonly string[]): string {
  return execFileSync(command, args, { encoding: 'utf8', stdio: 'pipe', maxBuffer: Infinity });
}

/** The standard output of the built command. */
export function sluice(args: readonly string[]): string {
  return output([...SLUICE, ...args]);
}

function withUsage<T>(run: (launcher: readonly string[]) => T | Promise<T>): Promise<T & Usage> {
  return inScratch(async (folder) => {
    const result = await run(['time', '--format=%M %U', `--output=${folder}/usage`]);
    const [kibibytes, cpuSeconds] = readFileSync(`${folder}/usage`, 'utf8').split(' ').map(Number);
    return { ...result, peakBytes: 1024 * kibibytes, cpuSeconds };
  });
}

export function runSluice(args: readonly string[]): Promise<Run & Outcome> {
  return withUsage((launcher) => {
    const printed = JSON.parse(output([...launcher, ...SLUICE_RUN, ...args, '--json'])) as Printed;
    return {
      ...printed,
      seconds: printed.runSeconds,
      ports: new Map(Object.entries(printed.ports).map(([name, value]) => [name, BigInt(value)])),
      output: Buffer.from(printed.output),
      failed: false,
    };
  });
}

export function runVerilator(executable: Executable, scenario: Scenario): Promise<Run> {
  return withUsage(async (launcher) => {
    const result = await runExecutable(executable, scenario, undefined, launcher);
    // Sluice's output has been through JSON, as UTF-8.
    return { ...result, output: Buffer.from(result.output.toString()) };
  });
}

/** The median seconds of a whole process that compiles the design and runs its first cycle. */
export function timeStart(args: readonly string[], hasClock: boolean, iterations: number): number {
  const command = [...SLUICE_RUN, ...args, ...(hasClock ? ['--cycles', '1'] : ['--until', '0'])];
  const bench = new Bench({ time: 0, iterations, warmup: false, throws: true });
  const [{ result }] = bench.add('start', () => output(command), { async: false }).runSync();
  if (result.state !== 'completed') throw new Error(`the start-up benchmark is ${result.state}`);
  return result.latency.p50 / 1000;
}
