// What `--lockstep` and `--report` cost: the same runs with and without them.

import { sessionOf } from '../src/api/simulation.js';
import { load, loadElf, type LoadOptions, type Simulation } from '../src/index.js';
import { Profiler } from '../src/report/profiler.js';
import { inLockstep } from '../src/riscv/lockstep/companion.js';
import { formatSpeed } from '../src/run/figures.js';
import { cpuSeconds, example, printTable, QUIET } from './suite/script.js';

const CYCLES = 4_000_000;

interface Core {
  readonly name: string;
  readonly file: string;
  readonly elf: string;
  readonly options: LoadOptions;
  /** The count of retired instructions. */
  readonly counter: string;
}

const RTL = [example('rv32/rtl')];
const CORES: readonly Core[] = [
  {
    name: 'Verilog RV32IM',
    file: example('rv32/rtl/soc.v'),
    elf: example('rv32/images/memory.elf'),
    options: { libraryDirs: RTL, includeDirs: RTL, defines: { RISCV_FORMAL: '' } },
    counter: 'core.csrs.instret',
  },
  ...[32, 64].map((XLEN) => ({
    name: `c4_fwd RV${XLEN}I`,
    file: example('fluid/c4_fwd.prp'),
    elf: example(`fluid/images/rv${XLEN}i/memory.elf`),
    options: { parameters: { XLEN } },
    counter: 'core.execute.instret',
  })),
];

/** Seconds of CPU time, and the instructions retired in them. */
async function measure(core: Core, equip: (sim: Simulation) => unknown): Promise<[number, bigint]> {
  const sim = await load(core.file, { ...core.options, ...QUIET });
  loadElf(sim, core.elf);
  equip(sim);
  const start = cpuSeconds();
  const stop = sim.run({ cycles: CYCLES });
  const seconds = cpuSeconds() - start;
  if (stop !== 'cycles') throw new Error(`${core.name} ended early: ${stop}`);
  return [seconds, sim.peek(core.counter)];
}

const rows: string[][] = [];
for (const core of CORES) {
  const runs = [
    await measure(core, () => undefined),
    await measure(core, (sim) => inLockstep(sim, { elf: core.elf }, 'mismatch.ckpt', {})),
  ];
  if (core.file.endsWith('.prp')) runs.push(await measure(core, (sim) => new Profiler(sessionOf(sim), {})));
  if (runs.some(([, retired]) => retired !== runs[0][1])) throw new Error(`the runs of ${core.name} differ`);
  const [alone, checked, reported = ''] = runs.map(([seconds]) => formatSpeed(CYCLES, seconds));
  const [seconds, retired] = runs[1];
  const instructions = `${(Number(retired) / seconds / 1e6).toFixed(2)} M`;
  rows.push([core.name, alone, checked, instructions, reported]);
}
printTable(['core', 'alone', 'in lockstep', 'instructions checked a second', 'with a report'], rows);
