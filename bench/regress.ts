// The throughput of `sluice regress` with one worker and with two, beside a `sluice run` for each run.

import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual, promisify } from 'node:util';
import type { Report } from '../src/regress/report.js';
import { secondsSince } from '../src/run/figures.js';
import { COMMAND } from './suite/processes.js';
import { example, inScratch, printTable } from './suite/script.js';

const RV32 = example('rv32');
const PROGRAMS = ['hello', 'control', 'memory', 'arithmetic'];
/** For each program. A list is timed for each of these. */
const SEEDS = [2, 24, 100];

/** What a run printed, and its cycles. */
type Result = readonly [output: string, cycles: number | undefined];

async function sluice(args: readonly string[], cwd: string): Promise<unknown> {
  const run = await promisify(execFile)(process.execPath, [COMMAND, ...args, '--json'], { cwd });
  return JSON.parse(run.stdout);
}

async function separately(folder: string): Promise<Result[]> {
  const results: Result[] = [];
  for (const program of PROGRAMS) {
    const args = [
      'run',
      '-F',
      `${RV32}/soc.f`,
      '--elf',
      `${RV32}/images/${program}.elf`,
      '--x-init',
      'random',
    ];
    const { output, cycles } = (await sluice(args, folder)) as { output: string; cycles: number };
    results.push([output, cycles]);
  }
  return results;
}

async function pooled(folder: string, seeds: number, workers: number): Promise<Result[]> {
  const programs = `"${RV32}/images/{${PROGRAMS.join(',')}}.elf"`;
  const list = `work: -F "${RV32}/soc.f" --x-init random --seed {1..${seeds}} --elf ${programs}\n`;
  writeFileSync(join(folder, 'bench.regress'), list);
  const { runs } = (await sluice(['regress', 'bench.regress', `-j${workers}`], folder)) as Report;
  return runs.map(({ log, cycles }) => [log ? readFileSync(join(folder, log), 'utf8') : '', cycles]);
}

/** Gives the results, and the runs in a second. */
async function timed(action: (folder: string) => Promise<Result[]>): Promise<[Result[], number]> {
  const start = performance.now();
  const results = await inScratch(action);
  return [results, results.length / secondsSince(start)];
}

const [expected, alone] = await timed(separately);
const rows: string[][] = [];
for (const seeds of SEEDS) {
  const rates: number[] = [];
  for (const workers of [1, 2]) {
    const [results, rate] = await timed((folder) => pooled(folder, seeds, workers));
    if (!isDeepStrictEqual(results, Array.from({ length: seeds }, () => expected).flat()))
      throw new Error(`the results of ${workers} workers are not those of sluice run`);
    rates.push(rate);
  }
  const figures = [alone, ...rates].map((rate) => rate.toFixed(2));
  rows.push([`${seeds * PROGRAMS.length}`, ...figures, `${(rates[1] / rates[0]).toFixed(2)}x`]);
}
printTable(['runs', 'a second, with `sluice run`', 'with one worker', 'with two', 'two against one'], rows);
