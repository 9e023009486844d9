// What checkpoints cost: the share of a run that keeping its history takes, and the time to save, restore and go back.

import { statSync } from 'node:fs';
import { join } from 'node:path';
import { sessionOf } from '../src/api/simulation.js';
import { median } from '../src/compare/index.js';
import {
  load,
  loadElf,
  recordHistory,
  restoreCheckpoint,
  saveCheckpoint,
  type Simulation,
} from '../src/index.js';
import { formatCount } from '../src/run/figures.js';
import { capture } from '../src/state/capture.js';
import { compareSnapshots } from '../src/state/compare.js';
import { restore } from '../src/state/restore.js';
import { cpuSeconds, example, inScratch, printTable, QUIET } from './suite/script.js';

const ROUNDS = 9;
/** One measured run takes about this much CPU time, in milliseconds. */
const RUN_MS = 600;

async function core(): Promise<Simulation> {
  const sim = await load(example('rv32/rtl/soc.v'), {
    ...QUIET,
    top: 'soc',
    libraryDirs: [example('rv32/rtl')],
  });
  loadElf(sim, example('rv32/images/medley.elf'));
  return sim;
}

function mesh(side: number): Promise<Simulation> {
  const folder = example('mesh');
  return load(join(folder, 'mesh.prp'), {
    ...QUIET,
    includeDirs: [folder],
    parameters: { WIDTH: side, HEIGHT: side, IMAGE: '"busy.hex"' },
  });
}

/** The worst case for the log: a new value for a word of memory in every cycle. */
async function poked(): Promise<Simulation> {
  const sim = await core();
  const ram = sim.memories().reduce((a, b) => (b.depth > a.depth ? b : a));
  sim.attach({ onCycle: () => ram.set(ram.depth >> 1, sim.cycle & 0xff) });
  return sim;
}

const DESIGNS: readonly (readonly [string, () => Promise<Simulation>])[] = [
  ['RV32 core', core],
  ['4x4 mesh', () => mesh(4)],
  ['16x16 mesh', () => mesh(16)],
  ['RV32 core, poked each cycle', poked],
];

/** In milliseconds of this process's CPU time. */
function timed(action: () => void): number {
  const start = cpuSeconds();
  action();
  return 1000 * (cpuSeconds() - start);
}

function measure(sim: Simulation, file: string): string[] {
  const session = sessionOf(sim);
  sim.step(100);
  const start = capture(session);
  const rerun = (cycles: number): number => timed(() => sim.run({ cycles }));
  const runFor = (ms: number): void => {
    restore(session, start);
    for (let spent = 0; spent < ms && !sim.finished;) spent += timed(() => sim.run({ timeout: 50 }));
  };
  // V8 and Sluice both go on compiling for a while, on a large design for seconds.
  runFor(8 * RUN_MS);
  runFor(RUN_MS);
  const cycles = sim.cycle - start.cycle;

  const [ratios, jumps, saves, restores]: number[][] = [[], [], [], []];
  let bytes = 0;
  for (let round = 0; round < ROUNDS; round++) {
    restore(session, start);
    const plain = rerun(cycles);
    const end = capture(session);
    restore(session, start);
    const history = recordHistory(sim);
    ratios.push(rerun(cycles) / plain);
    bytes = history.bytes;
    jumps.push(timed(() => history.goTo(start.cycle + Math.floor((cycles * (round + 0.5)) / ROUNDS))));
    history.goTo(history.last);
    history.stop();
    saves.push(timed(() => saveCheckpoint(sim, file)));
    restore(session, start);
    restores.push(timed(() => restoreCheckpoint(sim, file)));
    const [difference] = compareSnapshots(end, capture(session));
    if (difference) throw new Error(`'${difference.name}' differs from the plain run's`);
  }
  const kilobytes = (count: number): string => `${formatCount(Math.ceil(count / 1024))} KB`;
  const ms = (times: number[]): string => `${median(times).toFixed(0)} ms`;
  const overhead = `${(100 * (median(ratios) - 1)).toFixed(1)}%`;
  const state = kilobytes(session.build.machine.state.bytes.length);
  return [
    state,
    formatCount(cycles),
    overhead,
    kilobytes(bytes),
    ms(jumps),
    ms(saves),
    ms(restores),
    kilobytes(statSync(file).size),
  ];
}

const rows: string[][] = [];
for (const [name, open] of DESIGNS) {
  const sim = await open();
  rows.push([name, ...(await inScratch((folder) => measure(sim, join(folder, 'bench.ckpt'))))]);
  sim.close();
}
printTable(
  ['design', 'state', 'cycles', 'history costs', 'history holds', 'go to a cycle', 'save', 'restore', 'file'],
  rows,
);
