// The fluid cores at each depth, and collapsed c4_fwd beside its cycle-accurate form, sampling, Verilator and Spike.
// Verilator and Spike are left out where they are not installed.

import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { sessionOf } from '../src/api/simulation.js';
import type { ComparisonReport } from '../src/cli/compare/index.js';
import { median } from '../src/compare/index.js';
import { load, loadElf, sample, type LoadOptions } from '../src/index.js';
import { capture } from '../src/state/capture.js';
import { restore } from '../src/state/restore.js';
import { sluice } from './suite/processes.js';
import { example, inScratch, printTable } from './suite/script.js';

const CORES = ['c4', 'c4_fwd', 'c5', 'c5_fwd', 'c6_fwd'];
const WORKLOADS = ['control', 'memory'];
/** A long run repeats its program for this long. */
const LONG_SECONDS = 3;
/** Spike talks to a program only if it has this symbol too. The address is one that the programs do not use. */
const FROMHOST = 'fromhost=0x80100000';

/** A program's last line. Spike takes longer to answer at `tohost`, and the program counts that wait too. */
const COUNT = /^(\d+) instructions$/m;

const source = (core: string): string => example(`fluid/${core}.prp`);
const image = (workload: string): string => example(`fluid/images/rv32i/${workload}.elf`);
const now = (): number => performance.now() / 1e3;

const outputs = new Map<string, string>();

function checkOutput(workload: string, who: string, printed: string): void {
  const output = printed.replace(COUNT, '');
  if (output !== (outputs.get(workload) ?? output))
    throw new Error(`${who} printed something else for ${workload}`);
  outputs.set(workload, output);
}

interface Run {
  readonly instructions: number;
  /** Estimated, if the run is sampled. */
  readonly cpi: number;
  readonly mips: number;
}

/** Runs a program once, and again until `seconds` have passed. Compiling is not timed. */
async function measure(
  core: string,
  workload: string,
  options: LoadOptions,
  seconds = 0,
  samples = false,
): Promise<Run[]> {
  let printed = '';
  const sim = await load(source(core), { ...options, onOutput: (bytes) => (printed += bytes.toString()) });
  loadElf(sim, image(workload));
  const session = sessionOf(sim);
  const loaded = capture(session);
  const runs: Run[] = [];
  for (const end = now() + seconds; runs.length === 0 || now() < end; printed = '') {
    if (runs.length > 0) restore(session, loaded);
    const sampler = samples ? sample(sim, { seed: runs.length }) : undefined;
    const start = now();
    const stop = (sampler ?? sim).run();
    const taken = now() - start;
    if (stop !== 'finish' || sim.failures.length > 0) throw new Error(`${core} failed ${workload}`);
    checkOutput(workload, `${core} with ${JSON.stringify(options)}`, printed);
    const instructions = Number(sim.peek('core.execute.instret'));
    const cpi = sampler?.estimate()?.ratio ?? sim.cycle / instructions;
    runs.push({ instructions, cpi, mips: instructions / taken / 1e6 });
  }
  sim.close();
  return runs;
}

async function depths(): Promise<void> {
  const all = [6, 5, 4, 3, 2, 1];
  const rows: string[][] = [];
  for (const core of CORES) {
    const stages = Number(core[1]);
    const row = all.filter((depth) => depth > stages).map(() => '');
    for (const depth of all.slice(row.length)) {
      const recipe = `${example('fluid/depths.repipe')}:c${stages}_in_${depth}`;
      const [{ cpi, mips }] = await measure(core, 'control', depth < stages ? { repipe: recipe } : {});
      row.push(`${cpi.toFixed(2)}, ${mips.toFixed(1)}`);
    }
    rows.push([core, ...row]);
  }
  printTable(['CPI, MIPS', ...all.map((depth) => `${depth} stage${depth > 1 ? 's' : ''}`)], rows);
}

/** Its seconds for the cycle-accurate form, whose results `compare` checks. */
function verilator(workload: string): number | undefined {
  if (spawnSync('verilator', ['--version']).error) return undefined;
  const args = ['compare', source('c4_fwd'), '--elf', image(workload), '--rounds', '3', '--json'];
  return (JSON.parse(sluice(args)) as ComparisonReport).verilator.runSeconds;
}

/** Its MIPS, beyond what a very short program takes, which is mostly the time to start. */
function spike(workload: string, folder: string): number | undefined {
  const objcopy = 'riscv64-unknown-elf-objcopy';
  if (['spike', objcopy].some((tool) => spawnSync(tool, ['--help']).error)) return undefined;
  const best = (name: string): { seconds: number; instructions: number } => {
    const elf = join(folder, `${name}.elf`);
    spawnSync(objcopy, ['--add-symbol', FROMHOST, image(name), elf]);
    const runs = Array.from({ length: 15 }, () => {
      const start = performance.now();
      const options = { encoding: 'utf8', timeout: 20_000, killSignal: 'SIGKILL' } as const;
      const { status, stdout } = spawnSync('spike', ['--isa=rv32i', '-m16', elf], options);
      const seconds = (performance.now() - start) / 1e3;
      if (status !== 0) throw new Error(`Spike failed ${name}`);
      checkOutput(name, 'Spike', stdout);
      return { seconds, instructions: Number(COUNT.exec(stdout)?.[1]) };
    });
    return runs.sort((a, b) => a.seconds - b.seconds)[0];
  };
  const [long, short] = [best(workload), best('mixed')];
  return (long.instructions - short.instructions) / (long.seconds - short.seconds) / 1e6;
}

async function emulation(): Promise<void> {
  const columns: Map<string, string>[] = [];
  for (const workload of WORKLOADS) {
    const accurate = await measure('c4_fwd', workload, {}, LONG_SECONDS);
    const collapsed = await measure('c4_fwd', workload, { collapse: true }, LONG_SECONDS);
    const sampled = await measure('c4_fwd', workload, { collapse: true }, LONG_SECONDS, true);
    const [{ instructions, cpi }] = accurate;
    const seconds = verilator(workload);
    const others = [
      seconds && instructions / seconds / 1e6,
      await inScratch((folder) => spike(workload, folder)),
    ];
    const errors = sampled.map((run) => (100 * Math.abs(run.cpi - cpi)) / cpi);
    const first = (runs: readonly Run[]): number => runs[0].mips;
    const long = (runs: readonly Run[]): number =>
      median(runs.slice(runs.length >> 1).map(({ mips }) => mips));
    for (const speedOf of [first, long]) {
      const [slow, fast, mixed] = [accurate, collapsed, sampled].map(speedOf);
      const speed = (mips: number | undefined): string => mips?.toFixed(1) ?? '';
      const times = (mips: number | undefined): string => (mips ? `${(fast / mips).toFixed(2)}x` : '');
      const rows = {
        c4_fwd: `${workload}, ${speedOf === first ? 'first run' : 'long run'}`,
        'cycle-accurate, MIPS': speed(slow),
        'collapsed, MIPS': speed(fast),
        'sampled, MIPS': speed(mixed),
        'Verilator, cycle-accurate, MIPS': speed(others[0]),
        'Spike, MIPS': speed(others[1]),
        'collapsed against cycle-accurate': times(slow),
        'collapsed against Verilator': times(others[0]),
        'collapsed against Spike': times(others[1]),
        'sampled against collapsed': `${((100 * mixed) / fast).toFixed(0)}%`,
        'CPI, cycle-accurate': cpi.toFixed(4),
        'CPI, collapsed': collapsed[0].cpi.toFixed(4),
        'error of the sampled CPI':
          speedOf === first
            ? `${errors[0].toFixed(2)}%`
            : `worst of ${errors.length}: ${Math.max(...errors).toFixed(2)}%`,
      };
      columns.push(new Map(Object.entries(rows)));
    }
  }
  const [header, ...rows] = [...columns[0].keys()].map((name) => [
    name,
    ...columns.map((column) => column.get(name) ?? ''),
  ]);
  printTable(header, rows);
}

await depths();
await emulation();
