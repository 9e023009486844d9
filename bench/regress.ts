// The throughput of `sluice regress` with one worker and with two, beside a `sluice run` for each run.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import type { Report } from '../src/regress/report.js';
import { secondsSince } from '../src/run/figures.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const COMMAND = join(ROOT, 'dist/src/cli/main.js');
const RV32 = join(ROOT, 'testbenches/rv32');
const PROGRAMS = ['hello', 'control', 'memory', 'arithmetic'];
/** For each program: a short list, and a long one. */
const SEEDS = [2, 24];

/** What a run printed, and its cycles. */
type Result = readonly [output: string, cycles: number | undefined];

const folder = mkdtempSync(join(tmpdir(), 'sluice-bench-'));

function sluice(args: readonly string[]): string {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], {
    cwd: folder,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`sluice ${args.join(' ')} failed; is it built?\n${stderr}`);
  return stdout;
}

function alone(program: string): Result {
  const args = ['-F', `${RV32}/soc.f`, '--elf', `${RV32}/images/${program}.elf`, '--x-init', 'random'];
  const { output, cycles } = JSON.parse(sluice(['run', ...args, '--json']));
  return [output, cycles];
}

function pooled(seeds: number, workers: number): Result[] {
  const programs = `"${RV32}/images/{${PROGRAMS.join(',')}}.elf"`;
  const list = `work: -F "${RV32}/soc.f" --x-init random --seed {1..${seeds}} --elf ${programs}\n`;
  writeFileSync(join(folder, 'bench.regress'), list);
  const { runs } = JSON.parse(sluice(['regress', 'bench.regress', '--json', `-j${workers}`])) as Report;
  return runs.map(({ log, cycles }) => [log ? readFileSync(join(folder, log), 'utf8') : '', cycles]);
}

/** Gives the results, and the runs in a second. */
function timed(action: () => Result[]): [Result[], number] {
  const start = performance.now();
  const results = action();
  return [results, results.length / secondsSince(start)];
}

try {
  const [expected, separate] = timed(() => PROGRAMS.map(alone));
  console.log('| runs | a second, with `sluice run` | with one worker | with two | two against one |');
  console.log('| ---: | ---: | ---: | ---: | ---: |');
  for (const seeds of SEEDS) {
    const [one, two] = [1, 2].map((workers) => {
      const [results, rate] = timed(() => pooled(seeds, workers));
      if (!isDeepStrictEqual(results, Array.from({ length: seeds }, () => expected).flat()))
        throw new Error(`the results of ${workers} workers are not those of sluice run`);
      return rate;
    });
    const figures = [separate, one, two, two / one].map((figure) => figure.toFixed(2));
    console.log(`| ${seeds * PROGRAMS.length} | ${figures.join(' | ')}x |`);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
