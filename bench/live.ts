// From saving an edit of one stage to its code running, beside Verilator's rebuild; and memory over 1,000 reloads.
// With --all, Verilator builds the mesh too, which takes many minutes.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { readCheckpoint } from '../runtime/checkpoint/file.js';
import { emit } from '../src/api/emit.js';
import { sessionOf } from '../src/api/simulation.js';
import { median } from '../src/compare/index.js';
import { load, loadElf, openLive, type LiveEvent, type LiveOptions } from '../src/index.js';
import { formatCount, formatSeconds, secondsSince } from '../src/run/figures.js';
import { capture } from '../src/state/capture.js';
import { compareSnapshots } from '../src/state/compare.js';
import { example, inScratch, printTable, QUIET } from './suite/script.js';

interface Case {
  readonly title: string;
  readonly file: string;
  readonly options: LiveOptions;
  readonly cycles: number;
  /** Each edit makes one more value of an operand special, which the program never meets. */
  readonly edit: readonly [file: string, line: string, edited: (value: number) => string];
  readonly isHuge?: boolean;
}

const EDITS = 5;
const RELOADS = 1000;
const PYROPE_EDIT: Case['edit'] = [
  'fluid/rtl/alu.prp',
  'y = a ^ b',
  (value) => `y = if a == ${value} { 0 } else { a ^ b }`,
];
const CASES: readonly Case[] = [
  {
    title: 'RV32IM core, Verilog',
    file: 'rv32/rtl/soc.v',
    options: { top: 'soc', libraryDirs: ['rv32/rtl'], elf: { path: 'live/mean.elf' } },
    cycles: 12e6,
    edit: ['rv32/rtl/alu.v', 'result = a ^ b', (value) => `result = a == ${value} ? 0 : a ^ b`],
  },
  {
    title: 'fluid core, Pyrope',
    file: 'fluid/c5_fwd.prp',
    options: { parameters: { XLEN: 64 }, elf: { path: 'fluid/images/rv64i/medley.elf' } },
    cycles: 5e6,
    edit: PYROPE_EDIT,
  },
  {
    title: '16x16 mesh, Pyrope',
    file: 'mesh/mesh.prp',
    options: { includeDirs: ['mesh'], parameters: { WIDTH: 16, HEIGHT: 16, IMAGE: '"endless.hex"' } },
    cycles: 30_000,
    edit: PYROPE_EDIT,
    isHuge: true,
  },
];

const milliseconds = (value: number): string => `${formatCount(Math.round(value))} ms`;

function editor([file, line, edited]: Case['edit']): (round?: number) => void {
  const text = readFileSync(file, 'utf8');
  assert(text.includes(line));
  return (round) =>
    writeFileSync(file, round === undefined ? text : text.replace(line, edited(0x5e37_79b1 + 2 * round)));
}

/** Only the model's library, unoptimized and in a folder that has been built before: the least that it can take. */
async function verilatorRebuild({ file, options }: Case, edit: (round: number) => void): Promise<number> {
  const folder = mkdtempSync('verilated-');
  const flags = [
    '--cc',
    '--build',
    '-j',
    String(availableParallelism()),
    '-MAKEFLAGS',
    'OPT_FAST=-O0',
    '-Wno-fatal',
  ];
  let seconds = 0;
  for (const round of [EDITS, EDITS + 1]) {
    edit(round);
    const isVerilog = file.endsWith('.v');
    if (!isVerilog) writeFileSync('emitted.v', await emit('verilog', [file], { ...options, ...QUIET }));
    const sources = isVerilog
      ? [file, ...(options.libraryDirs ?? []).flatMap((dir) => ['-y', dir])]
      : ['emitted.v'];
    const start = performance.now();
    execFileSync('verilator', [...flags, '--Mdir', folder, ...sources], { stdio: 'ignore' });
    seconds = secondsSince(start);
  }
  return seconds;
}

async function measure(subject: Case): Promise<string[]> {
  const { title, file, options, cycles } = subject;
  const edit = editor(subject.edit);
  const times = { swap: new Array<number>(), replay: new Array<number>(), check: new Array<number>() };
  let saved = 0;
  let onEnd: (event: LiveEvent) => void = () => undefined;
  const onEvent = (event: LiveEvent): void => {
    if (event.kind === 'swapped') times.swap.push(performance.now() - saved);
    else if (event.kind === 'result' && event.status.provisional) times.replay.push(event.milliseconds);
    else if (event.kind !== 'note') onEnd(event);
  };
  const live = await openLive(file, { ...options, ...QUIET, onEvent });
  await live.run({ cycles });
  for (let round = 0; round < EDITS; round++) {
    const ended = new Promise<LiveEvent>((resolve) => (onEnd = resolve));
    saved = performance.now();
    edit(round);
    const event = await ended;
    assert(event.kind === 'consistent', JSON.stringify(event));
    times.check.push(event.milliseconds);
  }
  await live.save('end.ckpt');
  const { cycle } = live.status;
  await live.close();

  const { elf, ...loading } = options;
  const fresh = await load(file, { ...loading, ...QUIET });
  if (elf) loadElf(fresh, elf.path);
  // A live session receives on each fluid output, which is part of its state.
  for (const { name } of fresh.fluidOutputs) fresh.receive(name);
  fresh.run({ cycles });
  assert.deepEqual(compareSnapshots(readCheckpoint('end.ckpt'), capture(sessionOf(fresh))), []);

  const isSkipped = subject.isHuge && !process.argv.includes('--all');
  const rebuild = isSkipped ? 'not run' : formatSeconds(await verilatorRebuild(subject, edit));
  edit();
  const { swap, replay, check } = times;
  return [
    title,
    formatCount(cycle),
    ...[median(swap), Math.max(...swap), median(replay), median(check)].map(milliseconds),
    rebuild,
  ];
}

/** Each reload is of a text that has not been seen before: of the design, and every tenth time of its testbench. */
async function memoryOverReloads(): Promise<string[][]> {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc') as () => void;
  const editDesign = editor([
    'crc/crc_engine.v',
    '= ~remainder',
    (value) => `= remainder == ${value} ? 0 : ~remainder`,
  ]);
  const editBench = editor(['live/crc.ts', 'BLOCKS = 2000', (value) => `BLOCKS = ${value}`]);
  const options = { testbench: 'live/crc.ts', watch: false, lookback: 200, checkpointEvery: 200, workers: 1 };
  const live = await openLive('crc/crc_engine.v', { ...options, ...QUIET });
  await live.run({ cycles: 1000 });
  const crc = live.peek('crc');
  const rows: string[][] = [];
  for (let round = 1; round <= RELOADS; round++) {
    (round % 10 === 0 ? editBench : editDesign)(round);
    assert.equal((await live.reload()).length, 1);
    await live.settled();
    if (round % 250 !== 0 && round !== 100) continue;
    collect();
    const { heapUsed, external, rss } = process.memoryUsage();
    rows.push([
      formatCount(round),
      ...[heapUsed + external, rss].map((bytes) => `${(bytes / 2 ** 20).toFixed(1)} MB`),
    ]);
  }
  assert.equal(live.peek('crc'), crc);
  await live.close();
  return rows;
}

await inScratch(async (scratch) => {
  cpSync(example(''), scratch, { recursive: true });
  process.chdir(scratch);
  const rows = [];
  for (const subject of CASES) rows.push(await measure(subject));
  printTable(
    ['design', 'cycles', 'save to running', 'at worst', 'replay', 'check', "Verilator's rebuild"],
    rows,
  );
  printTable(['reloads', 'heap and buffers', 'process, with its workers'], await memoryOverReloads());
  process.chdir(tmpdir());
});
