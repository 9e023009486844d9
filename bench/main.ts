// `npm run bench`: Sluice beside Verilator. Arguments are those of `sluice compare`, and add one more design.

import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { Bench } from 'tinybench';
import type { ComparisonReport } from '../src/cli/compare.js';
import { formatCount, formatSeconds, formatSpeed, formatTable } from '../src/run/figures.js';

const ROUNDS = 5;
const STARTS = 10;
const BACKENDS = ['wasm', 'js'];
const WORKLOADS = ['control', 'memory', 'arithmetic'];

const inPackage = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** Each call is a new process, so that no design gains from code that V8 compiled for another. */
function sluice(args: readonly string[]): string {
  const command = [inPackage('dist/src/cli/main.js'), ...args];
  const cwd = process.env.INIT_CWD;
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd, encoding: 'utf8' });
  if (status === 0) return stdout;
  process.stderr.write(`sluice ${args.join(' ')}\n${stderr}${stdout}`);
  process.exit(status ?? 1);
}

function designs(extra: readonly string[]): Map<string, readonly string[]> {
  const soc = ['-F', inPackage('testbenches/rv32/soc.f')];
  const all = new Map<string, readonly string[]>(
    WORKLOADS.map((name) => [name, [...soc, '--elf', inPackage(`testbenches/rv32/images/${name}.elf`)]]),
  );
  return extra.length > 0 ? all.set('your design', extra) : all;
}

/** The median time of a whole process that loads the design and runs it to time 0. */
function coldStart(args: readonly string[]): number {
  const bench = new Bench({ time: 0, iterations: STARTS, warmup: false, throws: true });
  const [{ result }] = bench
    .add('start', () => sluice(['run', ...args, '--until', '0']), { async: false })
    .runSync();
  if (result.state !== 'completed') throw new Error(`the start-up benchmark is ${result.state}`);
  return result.latency.p50 / 1000;
}

function measure(name: string, args: readonly string[]): { row: string[]; version: string } {
  process.stderr.write(`measuring ${name}\n`);
  const report = JSON.parse(
    sluice(['compare', ...args, '--rounds', String(ROUNDS), '--json']),
  ) as ComparisonReport;
  const { sluice: ours, verilator: theirs } = report;
  const row = [
    name,
    formatCount(ours.cycles),
    formatSpeed(ours.cycles, ours.runSeconds),
    formatSpeed(theirs.cycles, theirs.runSeconds),
    `${(theirs.runSeconds / ours.runSeconds).toFixed(2)}x`,
    formatSeconds(coldStart(args)),
    formatSeconds(theirs.buildSeconds),
  ];
  return { row, version: theirs.version };
}

const results = [...designs(process.argv.slice(2))].flatMap(([name, args]) =>
  BACKENDS.map((backend) => measure(`${name}, ${backend}`, [...args, '--backend', backend])),
);
const header = ['', 'cycles', 'Sluice', 'Verilator', 'speed-up', 'Sluice start', 'Verilator build'];
process.stdout.write(
  `\n${formatTable([header, ...results.map(({ row }) => row)])}\n` +
    `Results were equal in every round. Speeds are medians of ${ROUNDS} rounds, starts of ${STARTS}.\n` +
    `${cpus().length} x ${cpus()[0]?.model}, Node ${process.version}, Verilator ${results[0].version}\n`,
);
