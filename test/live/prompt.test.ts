// The commands of `sluice live`, and their completion.

import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { expect, onTestFinished, test, vi } from 'vitest';
import { COMMANDS } from '../../src/cli/live/commands.js';
import { Desk } from '../../src/cli/live/desk.js';
import { completeLine } from '../../src/cli/live/line.js';
import { Terminal } from '../../src/cli/terminal.js';
import { ROOT, sluice, spawnSluice } from '../support/command.js';
import { Project } from './project.js';

async function script(
  lines: string | Buffer[],
  args = ['sums.v', '--set', 'extra=0'],
  project = new Project(),
) {
  const stdin = vi
    .spyOn(process, 'stdin', 'get')
    .mockReturnValue(Readable.from([lines].flat()) as typeof process.stdin);
  try {
    return await sluice(['live', ...args], { cwd: project.folder });
  } finally {
    stdin.mockRestore();
  }
}

test.each([
  ['run 1e2\nstep\npeek left sums.right', 'left = 303 (0x12f)\nsums.right = 505 (0x1f9)\n'],
  ["run until left == 'h1e\npeek count", 'count = 10 (0xa)\n'],
  ['run 5 until extras\npeek count', 'count = 5\n'],
  ['step 2\nrun until count changes\nrun until left != 9\npeek count', 'count = 4\n'],
  ['run until 35\npeek count', 'count = 4\n'],
  [
    'run 1000\ngoto 3\nback\npeek count\ngoto 1001\npeek count',
    'both: 7600\ncount = 2\ncount = 1001 (0x3e9)\n',
  ],
  [
    'poke extra 2 # twice\nstep 2\npoke both 1\npeek extras both\nrelease both\npeek both',
    'extras = 4\nboth = 1\nboth = 16 (0x10)\n',
  ],
  [
    'step 3\nsave "a b.ckpt"\nstep 3\nload "a b.ckpt"\npeek count\nhistory',
    'count = 3\n1 checkpoint, at cycles 3\n',
  ],
  [
    'step 3\ncopy other\nstep\nuse main\npeek count\nnew third\nlist\ndrop third\npeek count',
    'count = 3\n   main   stopped at cycle 3, time 30\n   other  stopped at cycle 4, time 40\n*  third  at cycle 0, time 0\ncount = 3\n',
  ],
  ['new fluid parts.prp\nsend raw 1,2 3\nrun', 'result=8\nresult=14\nresult=20\n'],
  ['new part sums.v --top adder -G STEP=2 --cycles 4\npeek total', 'total = 8\n'],
  ['instances\nmodules', '(top)  sums\na      adder\nb      adder\nadder  sums.v:1:8\nsums   sums.v:5:8\n'],
  ['lookback 5\nlookback\nquit\npeek count', '5\n'],
])('%j', async (lines, stdout) => {
  expect(await script(lines)).toMatchObject({ status: 0, stdout });
});

test.each(['utf8', 'latin1', 'utf16le'] as const)(
  'a script in %s may come a byte at a time',
  async (encoding) => {
    const text = `${encoding === 'latin1' ? '' : '\ufeff'}step 2\r\nsave "é é.ckpt"\r\npeek count`;
    const project = new Project();
    const bytes = [...Buffer.from(text, encoding)].map((byte) => Buffer.of(byte));
    expect(await script(bytes, undefined, project)).toMatchObject({ status: 0, stdout: 'count = 2\n' });
    expect(project.read('é é.ckpt')).toContain('sluice checkpoint');
  },
);

test('inputs and tokens come on top of a restored checkpoint, from which a trace starts', async () => {
  const project = new Project();
  await script('step 3\nsave a.ckpt\nnew fluid parts.prp\nstep\nsave b.ckpt', undefined, project);
  const lines = 'step 2\npeek extras\ntrace a.vcd\nnew fluid parts.prp --restore b.ckpt --send raw=1\nrun';
  expect(await script(lines, ['sums.v', '--restore', 'a.ckpt', '--set', 'extra=4'], project)).toMatchObject({
    status: 0,
    stdout: 'extras = 8\nresult=8\n',
  });
});

test('watched signals are shown after each run and reload', async () => {
  const { stderr } = await script('watch count\nstep 2\nreplay\nunwatch\nstep');
  expect(stderr).toMatch(
    /cycle 2, time 20\n {2}count = 2\nreloaded the design .*\n.*\n {2}count = 2\n.*cycle 3, time 30\n$/,
  );
});

test('reset ends at its cycle, also in a replay, and the past can be traced', async () => {
  const project = new Project();
  project.write(
    'reset.v',
    'module m(input clk, rst_n, output reg [7:0] n); always @(posedge clk) n <= rst_n ? n + 1 : 0; endmodule',
  );
  const lines = 'run 9\nreplay\ngoto 2\nstep 5\npeek n\ntrace past.vcd 5 6';
  const { stdout } = await script(lines, ['reset.v', '--reset', 'rst_n=0', '--reset-cycles', '4'], project);
  expect(stdout).toBe('n = 3\n');
  expect(project.read('past.vcd')).toMatch(/^b10 /m);
  expect(project.read('past.vcd')).not.toMatch(/^b100 /m);
});

test('the exit status tells of a failed design', async () => {
  expect((await script('run')).status).toBe(1);
});

test.each([
  ['rnu', "there is no command 'rnu'; did you mean 'run'?"],
  ['poke extra', "write 'poke SIGNAL VALUE'"],
  ['poke extra 256', 'does not fit'],
  ['run -1', 'run: expected a whole number'],
  ['run until count >= 3', "after 'until', write"],
  ['peek cuont', "did you mean 'count'?"],
  ['use other', "there is no simulation 'other'"],
  ['copy main', "there is already a simulation 'main'"],
  ['new other --colour', "unknown option '--colour'"],
  ['save sums.v', 'will not overwrite the source file'],
  ['load sums.v', 'checkpoint'],
  ['testbench none.ts', "cannot read 'none.ts'"],
])('%j is an error, after which the script goes on', async (line, message) => {
  const { status, stdout, stderr } = await script(`step\n${line}\npeek count`);
  expect([status, stdout]).toEqual([2, 'count = 1\n']);
  expect(stderr).toContain(message);
});

test.each([
  [['--collapse'], "unknown option '--collapse'"],
  [['--disable', 'nothing'], "'nothing'"],
])('the option %j is not passed over', async (flags, message) => {
  const { status, stderr } = await script('', ['parts.prp', ...flags]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test('the built command runs a testbench module, also in the threads that check a replay', async () => {
  const args = ['crc/crc_engine.v', 'live/crc.ts', '--checkpoint-every', '1e4', '--lookback', '1', '-j', '1'];
  const { status, stdout, stderr } = await spawnSluice(['live', ...args], {
    cwd: `${ROOT}testbenches`,
    onSpawn: ({ stdin }) => stdin.end('run 30000\nreplay\nwait\nrun\n'),
  });
  expect(stderr).toContain('consistent');
  expect([status, stdout]).toEqual([0, '2000 blocks are right\n']);
});

test('commands, signals, instances and files are completed', async () => {
  const project = new Project();
  const desk = new Desk({ print: () => {}, tell: () => {} }, new Terminal(), [project.path('sums.v')], {
    watch: false,
  });
  await desk.open('main');
  onTestFinished(() => desk.current.close());
  const endings = (line: string) => completeLine(desk, line)[0];
  expect(endings('re')).toEqual(['release', 'reload', 'replay']);
  expect(endings('peek count b')).toEqual(['b.', 'both']);
  expect(endings('run 5 until a.t')).toEqual(['a.total']);
  expect(endings('swap ')).toEqual(['a', 'b']);
  expect(endings(`load ${project.path('su')}`)).toEqual([project.path('sums.v')]);
});

test('the manual has every command', () => {
  const page = readFileSync(`${ROOT}docs/live.md`, 'utf8');
  for (const [name, { usage }] of Object.entries(COMMANDS))
    expect(page).toContain(`| \`${`${name} ${usage}`.trim()}\``);
});
