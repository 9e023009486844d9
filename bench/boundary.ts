// What it costs to cross between a design and its testbench: handles, steps, devices and Verilog threads.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { GCProfiler, getHeapStatistics } from 'node:v8';
import { median } from '../src/compare/index.js';
import { load, loadElf, type Simulation } from '../src/index.js';
import { example, inScratch, printTable, QUIET } from './suite/script.js';

const CYCLES = 300_000;
const WARM_MS = 1200;
const ROUNDS = 7;

/** The RV32IM core on an endless program, under a top module with this body. */
async function core(ports: string, body: string): Promise<Simulation> {
  const sim = await inScratch((folder) => {
    const top = join(folder, 'top.v');
    writeFileSync(
      top,
      `module top${ports}; ${body} wire retire; wire [31:0] pc; soc soc(clk, retire, pc); endmodule`,
    );
    return load(top, { ...QUIET, top: 'top', libraryDirs: [example('rv32/rtl')] });
  });
  loadElf(sim, example('rv32/images/medley.elf'));
  return sim;
}

const driven = (): Promise<Simulation> =>
  core(
    '(input clk, input [31:0] in)',
    'reg [15:0] count = 0; always @(posedge clk) count <= count + 1; wire rare = count == 0, often = count[3:0] == 0;',
  );
const clocked = (body = ''): Promise<Simulation> => core('', `reg clk = 0; always #5 clk = ~clk; ${body}`);

interface Case {
  readonly title: string;
  readonly sim: Simulation;
  /** Does `CYCLES` of whatever is measured. */
  run(): void;
}

function stepping(title: string, sim: Simulation): Case {
  return { title, sim, run: () => sim.step(CYCLES) };
}

async function withDevice(title: string, when: string): Promise<Case> {
  const sim = await driven();
  const [pc, input] = [sim.signal('pc'), sim.signal('in')];
  sim.attach({ when, onCycle: () => input.set(pc.get() & 0xffff) });
  return stepping(title, sim);
}

function repeating(title: string, sim: Simulation, action: (count: number) => void): Case {
  return {
    title,
    sim,
    run(): void {
      for (let count = 0; count < CYCLES; count++) action(count);
    },
  };
}

/** Nanoseconds, and bytes allocated, for each of `CYCLES`. */
function measure({ run }: Case): [number, number] {
  const profiler = new GCProfiler();
  profiler.start();
  const [before, start] = [getHeapStatistics().used_heap_size, performance.now()];
  run();
  const [ms, after] = [performance.now() - start, getHeapStatistics().used_heap_size];
  const freed = profiler
    .stop()
    .statistics.reduce(
      (sum, { beforeGC, afterGC }) =>
        sum + beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
      0,
    );
  return [(ms * 1e6) / CYCLES, (after - before + freed) / CYCLES];
}

const [stepped, still] = [await driven(), await driven()];
const [register, net, input] = ['count', 'often', 'in'].map((name) => still.signal(name));
const runs = [
  stepping('a cycle of a driven clock', await driven()),
  stepping('a cycle of `always #5 clk = ~clk`', await clocked()),
  await withDevice('a cycle, with a device that is called once in 65,536', 'rare'),
  await withDevice('a cycle, with a device that is called once in 16', 'often'),
  repeating('`step(1)`', stepped, () => stepped.step(1)),
  stepping(
    'a cycle, with a Verilog thread that waits for each edge',
    await clocked('integer n = 0; initial forever @(posedge clk) n = n + 1;'),
  ),
];
const cases = [
  ...runs,
  repeating("a handle's `get()` of a register", still, () => register.get()),
  repeating("a handle's `get()` of a net", still, () => net.get()),
  repeating("a handle's `set()` of an input", still, (count) => input.set(count)),
];

for (const item of cases)
  for (const start = performance.now(); performance.now() - start < WARM_MS;) item.run();
const rounds = Array.from({ length: ROUNDS }, () => cases.map(measure));

// Each run goes on to the same cycle, where all must agree.
const last = Math.max(...runs.map(({ sim }) => sim.cycle));
const ends = runs.map(({ sim }) => (sim.step(last - sim.cycle), sim.peek('pc')));
if (ends.some((pc) => pc !== ends[0])) throw new Error(`the runs differ at cycle ${last}`);

printTable(
  ['what', 'ns', 'bytes allocated'],
  cases.map(({ title }, index) => [
    title,
    ...[0, 1].map((figure) => median(rounds.map((round) => round[index][figure])).toFixed(1)),
  ]),
);
