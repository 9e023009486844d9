// Runs a model that Verilator has built, and reads what its harness reports.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Scenario } from '../run/scenario.js';
import { truncate } from '../support/bits.js';
import type { Result } from './difference.js';
import type { Subject } from './harness.js';
import { execute } from './subprocess.js';

/** How long Verilator goes on after a fluid design has come to rest under Sluice, to see that it has. */
const REST_CYCLES = 100;

/** Plain data, so that a build can be kept for later. */
export interface Executable {
  readonly folder: string;
  /** The outputs whose values it reports, in order. */
  readonly ports: readonly { readonly name: string; readonly width: number }[];
  readonly rest?: Subject['rest'];
}

/** What the harness writes. The ports follow a leading null. */
interface Report extends Pick<Result, 'stop' | 'cycles' | 'seconds' | 'failed'> {
  readonly ports: readonly [null, ...string[]];
}

/** A model that ran on to the end of its extra cycles has ended as Sluice did. What it printed or changed in them shows. */
function atRest({ rest }: Executable, result: Result): Result {
  if (!rest || result.stop === 'finish' || result.cycles < rest.cycles) return result;
  return { ...result, ...rest, failed: result.failed || rest.stop === 'deadlock' };
}

/** `launcher` is a command that starts the model, to measure it. */
export async function runExecutable(
  executable: Executable,
  { options, cycles = Number.MAX_SAFE_INTEGER }: Scenario,
  signal?: AbortSignal,
  launcher: readonly string[] = [],
): Promise<Result> {
  const { folder, rest } = executable;
  const limit = String(rest ? rest.cycles + REST_CYCLES : cycles);
  const plusargs = (options.plusargs ?? []).map((text) => text.replace(/^\+?/, '+'));
  const [command, ...args] = [...launcher, join(folder, 'Vtop'), folder, limit, ...plusargs];
  const output = await execute(command, args, "Verilator's model stopped", signal);
  const report = JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8')) as Report;
  const [, ...values] = report.ports;
  const ports = executable.ports.map(
    ({ name, width }, index) => [name, truncate(BigInt(values[index]), width)] as const,
  );
  return atRest(executable, { ...report, ports: new Map(ports), output });
}
