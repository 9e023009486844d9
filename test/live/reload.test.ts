// What a live simulation does after an edit.

import { mkdirSync, renameSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { tempFolder } from '../support/temp-folder.js';
import { open } from './open.js';
import { Project } from './project.js';
import { editAtRandom } from './random-edits.js';

async function sums(cycles = 1000, options = {}) {
  const project = new Project();
  const opened = await open(project.path('sums.v'), options);
  await opened.live.run({ cycles });
  opened.kinds();
  opened.heard.output = '';
  return { ...opened, project, edit: (from: string, to: string) => project.edit('sums.v', from, to) };
}

test('an edit that leaves the past alone shows its result from a checkpoint, which then stands', async () => {
  const { live, heard, kinds, edit } = await sums();
  edit('left + right', 'right - left');
  expect(await live.reload()).toEqual(['sums']);
  expect(heard.events[0]).toMatchObject({ kind: 'swapped', from: 900 });
  expect(live.status).toMatchObject({ cycle: 1000, provisional: true });
  expect(heard.output).toBe('both: 1900\n');
  expect(await live.settled()).toMatchObject({ cycle: 1000, provisional: false });
  expect(heard.events.at(-1)).toMatchObject({ since: 0, intervals: 9 });
  expect(kinds()).toBe('swapped result consistent');
});

test('a run of known length leaves a checkpoint just where a reload wants it', async () => {
  const { live, heard, edit } = await sums(1000, { checkpointEvery: 400, lookback: 30 });
  edit('left + right', 'right - left');
  await live.reload();
  expect(heard.events[0]).toMatchObject({ kind: 'swapped', from: 970 });
});

test('the first diverging interval is named with its signals, and the result is corrected', async () => {
  const { live, heard, kinds, edit } = await sums(1000, { workers: 2 });
  edit('total + STEP', 'total + STEP + (total == 1750)');
  edit('count + 1', 'count + 1 + (count == 777)');
  await live.reload();
  expect(live.peek('right')).toBe(5000n);
  await live.settled();
  expect(heard.events[2]).toEqual({
    kind: 'diverged',
    from: 300,
    to: 400,
    differences: [{ name: 'b.total', before: '0x7d0', after: '0x7d1' }],
  });
  expect(kinds()).toBe('swapped result diverged corrected');
  expect(['left', 'right', 'count'].map((name) => live.peek(name))).toEqual([3000n, 5001n, 1001n]);
});

test.each([
  ['an initial value', 'count = 0', 'count = 7', 'count', 1007n],
  [
    'a new register',
    'assign both',
    'reg [15:0] age = 0; always @(posedge clk) age <= age + 2;\nassign both',
    'age',
    2000n,
  ],
  [
    'a new instance and port',
    'both);',
    'both, output [31:0] more);\nadder #(7) c (clk, more);',
    'more',
    7000n,
  ],
])('%s is right after the check', async (_, from, to, name, value) => {
  const { live, edit } = await sums();
  edit(from, to);
  await live.reload();
  await live.settled();
  expect(live.peek(name)).toBe(value);
});

test('a renamed instance keeps its state, with a note', async () => {
  const { live, heard, edit } = await sums();
  edit(' b (', ' second (');
  await live.reload();
  expect(live.peek('second.total')).toBe(5000n);
  await live.settled();
  expect(heard.events).toContainEqual({ kind: 'note', message: expect.stringContaining("'second") });
  expect(heard.events.at(-1)?.kind).toBe('consistent');
});

test('pokes happen again in the replay, the check and the correction', async () => {
  const { live, edit } = await sums(250);
  for (const [extra, cycles] of [
    [2, 10],
    [0, 690],
    [1, 50],
  ]) {
    await live.poke('extra', extra);
    await live.run({ cycles });
  }
  edit('extras + extra', 'extras + 10 * extra');
  await live.reload();
  expect(live.peek('extras')).toBe(520n);
  await live.settled();
  expect(live.peek('extras')).toBe(700n);
});

test.each([
  ['the precision', '`timescale 1ns / 1ns', '`timescale 1ns / 1ps'],
  ['the unit', '`timescale 10ns / 1ps', '`timescale 1ns / 1ps'],
])('pokes keep their cycles after an edit of %s', async (_, before, after) => {
  const { live, edit } = await sums(0);
  edit('module adder', `${before}\nmodule adder`);
  await live.reload();
  await live.run({ cycles: 500 });
  await live.poke('extra', 1);
  await live.run({ cycles: 300 });
  edit(before, after);
  await live.reload();
  expect([(await live.settled()).cycle, live.peek('extras')]).toEqual([800, 300n]);
});

test('a poke follows its register to a new name, and one of a net that is gone is left out', async () => {
  const { live, heard, edit } = await sums(50);
  await live.poke('b.total', 1000);
  await live.poke('both', 1);
  await live.release('both');
  await live.run({ cycles: 850 });
  edit(' b (', ' second (');
  edit('[31:0] both)', '[31:0] sum)');
  edit('assign both', 'assign sum');
  edit(', both)', ', sum)');
  await live.reload();
  await live.settled();
  expect(heard.events.at(-1)?.kind).toBe('consistent');
  await live.goTo(60);
  expect(live.peek('second.total')).toBe(1050n);
});

test('a poke in the past forgets the later ones, also after a reload', async () => {
  const { live, edit } = await sums(700);
  await live.poke('extra', 9);
  await live.run({ cycles: 100 });
  await live.goTo(500);
  edit('left + right', 'right - left');
  await live.reload();
  await live.poke('extra', 1);
  await live.run({ cycles: 300 });
  expect(live.peek('extras')).toBe(300n);
});

test('an edited $timeformat takes effect', async () => {
  const { live, heard, edit } = await sums(0);
  edit('assign both', 'initial $timeformat(0, 0, " old", 0);\nassign both');
  edit('"both: %0d", both', '"%t", 1');
  await live.reload();
  await live.run({ cycles: 900 });
  edit(' old', ' new');
  await live.reload();
  await live.settled();
  await live.run({ cycles: 100 });
  expect(heard.output).toBe('1 new\n');
});

test("a testbench's declared state is worked out anew", async () => {
  const { live, heard, project, edit } = await sums(0);
  project.write(
    'bench.js',
    `export default (sim) => {
      let last = 0n;
      sim.keep({ name: 'last', save: () => last, restore: (saved) => (last = saved) });
      sim.attach({ onCycle: () => (sim.cycle === 900 && sim.print(String(last)), (last = sim.peek('both'))) });
    };`,
  );
  await live.useTestbench(project.path('bench.js'));
  for (const cycles of [500, 350, 49]) await live.run({ cycles });
  edit('left + right', 'right - left');
  await live.reload();
  await live.settled();
  await live.run({ cycles: 1 });
  expect(heard.output).toBe(String(899 * (5 - 3)));
  await expect(live.save(project.path('bench.js'))).rejects.toThrow('will not overwrite the source file');
});

test('the past has the pokes of an edited testbench, even if they leave no trace at a checkpoint', async () => {
  const { live, heard, project } = await sums(0);
  const poke = "sim.poke('extra', [7, 3][sim.cycle - 50] ?? 0)";
  project.write('bench.js', `export default (sim) => sim.attach({ onCycle: () => ${poke} });`);
  await live.useTestbench(project.path('bench.js'));
  await live.run({ cycles: 900 });
  project.edit('bench.js', '7, 3', '4, 6');
  await live.reload();
  await live.settled();
  expect(heard.events.find(({ kind }) => kind === 'diverged')).toMatchObject({
    differences: [{ before: 'poke extra 7 at time 500', after: 'poke extra 4 at time 500' }],
  });
  await live.goTo(51);
  expect(live.peek('extras')).toBe(4n);
});

test('a long trace can be interrupted', async () => {
  const { live, project, edit } = await sums(0, { checkpointEvery: undefined });
  edit('count == 2000', "1'b0");
  await live.reload();
  await live.run({ cycles: 3e6 });
  const trace = live.trace(project.path('long.vcd'));
  live.interrupt();
  await expect(trace).rejects.toThrow(/interrupted; '.*long.vcd' ends at cycle/);
  expect(live.peek('count')).toBe(3_000_000n);
});

test('a run that the design ended goes on to its goal once the design lets it', async () => {
  const { live, edit } = await sums(3000);
  expect(live.status).toMatchObject({
    stop: 'finish',
    cycle: 2001,
    failures: [expect.stringContaining('too long')],
  });
  edit('2000', '5000');
  await live.reload();
  expect(await live.settled()).toMatchObject({ stop: 'cycles', cycle: 3000, failures: [] });
  edit('5000', '150');
  await live.reload();
  expect(await live.settled()).toMatchObject({ stop: 'finish', cycle: 151 });
});

test('a run shorter than the lookback is replayed from reset, which is exact', async () => {
  const { live, heard, kinds, edit } = await sums(50);
  edit('assign both', 'initial $display("again");\nassign both');
  await live.reload();
  expect([kinds(), live.status.provisional, heard.output]).toEqual(['swapped result', false, 'again\n']);
});

test('the files that a design writes are those of the replay', async () => {
  const { live, project, edit } = await sums(0);
  const [log, vcd] = ['log.txt', 'waves.vcd'].map((name) => JSON.stringify(project.path(name)));
  const opening = `integer log; initial begin log = $fopen(${log}); $dumpfile(${vcd}); $dumpvars; end`;
  edit(
    'assign both',
    `${opening}\nalways @(posedge clk) if (count % 300 == 0) $fdisplay(log, "%0d", left);\nassign both`,
  );
  await live.reload();
  await live.run({ cycles: 1000 });
  edit('total + STEP', 'total + STEP + (total == 1500)');
  await live.reload();
  await live.settled();
  await live.close();
  expect(project.read('log.txt')).toBe('0\n900\n1801\n2701\n');
  expect(project.read('waves.vcd')).toMatch(/^[^\0]*\n#10000\n[^#\0]*$/);
});

test('a process that has lost its wait is replayed from reset', async () => {
  const { live, heard, edit } = await sums(0);
  edit('assign both', 'initial begin #9500; extras = 1; end\nassign both');
  await live.reload();
  await live.run({ cycles: 1000 });
  edit('#9500; extras = 1;', 'repeat (3) @(negedge clk); wait (left > 60); extras = 2;');
  await live.reload();
  expect([live.peek('extras'), live.status.provisional]).toEqual([2n, false]);
  expect(heard.events).toContainEqual({
    kind: 'note',
    message: expect.stringContaining('cannot go on from cycle 900'),
  });
});

test('comments change nothing but the places in messages', async () => {
  const { live, heard, kinds, edit } = await sums();
  edit('module adder', '// One.\n// Two.\nmodule adder');
  expect(await live.reload()).toEqual([]);
  expect([kinds(), heard.output]).toEqual(['unchanged', '']);
  await live.run();
  expect(live.status.failures[0]).toMatch(/sums.v:18:\d+: .*too long/);
});

test.each([
  ['a syntax error', 'left + right', 'left +', /sums.v:10:\d+: error: syntax error/],
  [
    'a loop that appears as it runs',
    'assign both',
    'wire ring = ~ring & (count == 990); always @(posedge ring) $write;\nassign both',
    /does not settle/,
  ],
])('%s leaves the simulation as it was', async (_, from, to, message) => {
  const { live, edit } = await sums();
  edit(from, to);
  await expect(live.reload()).rejects.toThrow(message);
  expect(live.broken).toMatch(message);
  await live.run({ cycles: 1 });
  expect([live.peek('both'), live.status.provisional]).toEqual([8008n, false]);
  edit(to, from);
  expect([await live.reload(), live.broken]).toEqual([[], undefined]);
});

test('a newer edit cancels the check', async () => {
  const { live, kinds, edit } = await sums();
  edit('count + 1', 'count + 2');
  await live.reload();
  edit('count + 2', 'count + 3');
  await live.reload();
  await live.settled();
  expect(kinds().match(/corrected/g)).toHaveLength(1);
  expect(live.peek('count')).toBe(3000n);
});

test('an edit in the middle of a run takes effect in it', async () => {
  const { live, edit } = await sums();
  edit('count == 2000', "count == 2000 && 1'b0");
  await live.reload();
  live.lookback = 1e12;
  const endless = live.run();
  edit("1'b0", "1'b1");
  await live.reload();
  expect([await endless, live.status.cycle]).toEqual(['finish', 2001]);
});

test('a copy has the state and the history, and goes its own way', async () => {
  const { live } = await sums();
  const copy = await live.copy();
  await copy.goTo(500);
  await copy.poke('a.total', 0);
  await copy.goTo(1100);
  expect([copy.peek('left'), live.peek('left'), live.status.cycle]).toEqual([1800n, 3000n, 1000]);
  await copy.close();
});

test('one instance is swapped, with its parameters, and follows edits of its file', async () => {
  const { live, project } = await sums();
  project.write(
    'other.v',
    project.read('sums.v').replace('total + STEP', 'total + 2 * STEP').split('module sums')[0],
  );
  const totals = async () => (await live.settled()) && [live.peek('left'), live.peek('right')];
  await live.swap('sums.b', 'adder', project.path('other.v'));
  expect(await totals()).toEqual([3000n, 10_000n]);
  project.edit('other.v', '2 *', '3 *');
  await live.reload();
  expect(await totals()).toEqual([3000n, 15_000n]);
  await live.unswap('b');
  expect(await totals()).toEqual([3000n, 5000n]);

  project.edit('other.v', '[31:0]', '[15:0]');
  await expect(live.swap('b', 'adder', project.path('other.v'))).rejects.toThrow(
    "has output 'total' of width 16 where",
  );
  await expect(live.swap('b', 'addr')).rejects.toThrow(
    "the design has no module 'addr'; did you mean 'adder'?",
  );
  await expect(live.swap('c', 'adder')).rejects.toThrow("there is no instance 'c'");
});

test('a Pyrope stage reloads and swaps with tokens in flight', async () => {
  const project = new Project();
  const tokens = Array.from({ length: 250 }, (_, at) => at % 40);
  const { live, heard } = await open(project.path('parts.prp'), { tokens: { raw: tokens } });
  const last = () => heard.output.trimEnd().split('\n').at(-1);
  expect([await live.run(), last()]).toEqual(['idle', `result=${((2 * 9 + 1) * 3) ^ 1}`]);
  project.edit('parts.prp', '^ 1', '^ 2');
  await live.reload();
  expect([live.status.stop, last()]).toEqual(['idle', `result=${((2 * 9 + 1) * 3) ^ 2}`]);
  project.write(
    'other.prp',
    'plain :: {\n scaled_up as input bits:8\n result as output bits:8\n result = scaled_up\n}',
  );
  await live.swap('c', 'plain', project.path('other.prp'));
  expect([(await live.settled()).stop, last()]).toEqual(['idle', `result=${(2 * 9 + 1) * 3}`]);
});

test('a testbench module reloads when its behaviour changes, and answers an edited design', async () => {
  const project = new Project('testbenches');
  project.edit('live/crc.ts', '2000', '50');
  const { live, heard, kinds } = await open(project.path('crc/crc_engine.v'), {
    testbench: project.path('live/crc.ts'),
  });
  await live.run();
  expect(heard.output).toBe('50 blocks are right\n');

  project.edit('live/crc.ts', 'const LENGTH = 16;', '/* Bytes. */ const LENGTH: number =\n  16');
  expect(await live.reload()).toEqual([]);
  project.edit('live/crc.ts', '50', '60');
  expect(await live.reload()).toEqual(['crc.ts']);
  await live.settled();
  expect([kinds(), heard.output]).toEqual([
    'unchanged swapped result consistent',
    '50 blocks are right\n60 blocks are right\n',
  ]);

  // The wrong CRC leaves no trace in the design by the next checkpoint: only the testbench sees it.
  project.edit('crc/crc_engine.v', '= ~remainder', '= ~remainder ^ (read_address == 48)');
  await live.reload();
  expect((await live.settled()).failures).toEqual(['error: block 3 has the wrong CRC']);

  project.edit('live/crc.ts', "sim.poke('length'", "sim.poke('lenght'");
  await expect(live.reload()).rejects.toThrow(/crc.ts:23:\d+: error: there is no signal 'lenght'/);
  project.edit('live/crc.ts', 'let started', 'let started started');
  await expect(live.reload()).rejects.toThrow(/crc.ts:27:\d+: error: Expected ";"/);
});

test('saving reloads: in place, by rename, and by making a missing include', async () => {
  const { live, project, hear, kinds, edit } = await sums(50, { watch: true });
  const reloaded = async (kind: 'result' | 'broken' = 'result') => {
    await hear(kind);
    await live.idle();
    kinds();
    return live.peek('left');
  };
  edit('#(3)', '#(4)');
  expect(await reloaded()).toBe(200n);
  for (const step of [5, 6]) {
    project.write('.sums.tmp', project.read('sums.v').replace(/#\(\d\) a/, `#(${step}) a`));
    renameSync(project.path('.sums.tmp'), project.path('sums.v'));
    expect(await reloaded()).toBe(BigInt(50 * step));
  }
  edit('#(6) a', '#(\n`include "step.vh"\n) a');
  expect(await reloaded('broken')).toBe(300n);
  project.write('step.vh', '7');
  expect(await reloaded()).toBe(350n);

  // As a change of branch may do.
  const text = project.read('sums.v');
  rmSync(project.folder, { recursive: true });
  mkdirSync(project.folder);
  project.write('sums.v', text);
  for (const step of [8, 9]) {
    project.write('step.vh', String(step));
    expect(await reloaded()).toBe(BigInt(50 * step));
  }
});

// Here, and not in a file of its own, so that it shares the workers.
test.each(['verilog', 'pyrope'] as const)('random edits of %s end as a fresh run does', async (language) => {
  const endings = [];
  for (let seed = 1; seed <= 4; seed++) endings.push(...(await editAtRandom(seed, language, tempFolder())));
  expect(endings).toEqual(expect.arrayContaining(['consistent', 'corrected']));
});
