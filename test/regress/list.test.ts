// What a regression list stands for, and how a wrong one is refused.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT, sluice, type CommandResult } from '../support/command.js';
import { tempFolder } from '../support/temp-folder.js';

const FILES = { 'p/b.elf': '', 'p/a.elf': '', 'p/c{1,2}.elf': '', 'p/.a.elf': '', 'p/x.v': '', 'p/y.v': '' };

function listed(text: string, ...args: string[]): Promise<CommandResult> {
  return sluice(['regress', 'l', '--list', '-o', 'o', ...args], { cwd: tempFolder({ ...FILES, l: text }) });
}

const linesOf = ({ stdout }: CommandResult): string[] =>
  stdout.replaceAll(' sluice run', '').split('\n').slice(0, -1);

test.each<[string, string, string[]]>([
  [
    'axes multiply',
    't: {a,b}.v +n={1..2}',
    ['t/a/1: a.v +n=1', 't/a/2: a.v +n=2', 't/b/1: b.v +n=1', 't/b/2: b.v +n=2'],
  ],
  [
    'a named axis is used again',
    't: a.v -GW={w=8,9} +w{w}',
    ['t/w=8: a.v -G W=8 +w8', 't/w=9: a.v -G W=9 +w9'],
  ],
  ['a range keeps its zeros', 't: a{09..10}.v', ['t/09: a09.v', 't/10: a10.v']],
  ['single quotes are as in a shell', `t: a.v -G 'F="a $b"'`, [`t: a.v -G 'F="a $b"'`]],
  ['a file is not taken for an option', 't: ./-a.v ./+b.v', ['t: ./-a.v ./+b.v']],
  ['a script may follow a plusarg', 't: +x b.ts', ['t: +x b.ts']],
  [
    'periodic checkpoints are kept apart',
    't: a.v --checkpoint-every 9',
    ['t: a.v --checkpoint-every 9 --save o/runs/t/%d.ckpt'],
  ],
  ['an empty value is no word', 't: a.v {,--collapse}', ['t/none: a.v', 't/collapse: a.v --collapse']],
  ['definitions are values', 'a = a.v +x\nb = b.v\nt: {@a,@b}', ['t/a: a.v +x', 't/b: b.v']],
  ['lines go on', 't: a.v // c\n  +x \\\n+y\n# d\nu: b.v', ['t: a.v +x +y', 'u: b.v']],
  ['a pattern is all the sources', 't: p/*.v', ['t: p/x.v p/y.v']],
  [
    'a pattern in braces is an axis',
    't: a.v --elf {p/*.elf}',
    ['t/a: a.v --elf p/a.elf', 't/b: a.v --elf p/b.elf', "t/c{1,2}: a.v --elf 'p/c{1,2}.elf'"],
  ],
  ['escapes reach the shell as text', "t: a.v -GX=\\{1'b1,\\$y\\}", ["t: a.v -G 'X={1'\\''b1,$y}'"]],
  [
    'each run writes in its own folder',
    't: a.v +{a,A} --vcd w.vcd +f={out}/f',
    [
      't/a: a.v +a --vcd o/runs/t_a/w.vcd +f=o/runs/t_a/f',
      't/A: a.v +A --vcd o/runs/t_A@1/w.vcd +f=o/runs/t_A@1/f',
    ],
  ],
])('%s', async (_, text, lines) => {
  expect(linesOf(await listed(text))).toEqual(lines);
});

test.each<[string, RegExp]>([
  ['', /lists no runs/],
  ['a.v --cycles 3', /^l:1:1: error: expected 'NAME: ARGUMENTS'/],
  ['t: a.v\nt: b.v', /^l:2:1: .* used twice/],
  ['t: a.v --seed {1,1}', /two runs are named 't\/1'/],
  ['t: a.v --cycels 3', /^l:1:8: .*did you mean '--cycles'/],
  ['t: a.v --cycles', /^l:1:8: .*needs a value/],
  ['t: a.v --cycles {1,x}', /^l:1:1: error: in 't\/x': .*--cycles/],
  ['t: --cycles 1', /in 't': no design file/],
  ['t: a.v --timeout soon', /^l:1:8: .*no time limit/],
  ['t: a.v --until soon', /in 't': .*a time such as 20ns/],
  ['t: b.ts --seed 1', /in 't': --seed does not apply to a testbench script/],
  ['t: a.v\n u: b.v', /^l:2:2: .*starts in the first column/],
  ['t: a.v --seed {1, 2}', /brace has no partner/],
  ['t: a.v +{seed=1,2} +{sede}', /did you mean 'seed'/],
  ['t: a.v --seed {3..1}', /a range goes up/],
  ['t: a.v --seed {1..999999999999}', /more than 100000 runs/],
  ['a = @a @a\nt: @a', /uses itself/],
  ['t: @soc', /no earlier definition is named 'soc'/],
  ['t: a.v --elf {p/*.bin}', /no file matches/],
  ['t: a.v --elf p/*.elf', /write \{p\/\*\.elf\}/],
  ['t: a.v --restore @t', /no earlier run is named 't'/],
  ['b: a.v +{x,y}\nt: a.v --restore @b', /such as 'b\/x'/],
  ['b: a.v --elf p/a.elf\nt: a.v --restore @b --elf p/b.elf', /this program would not run/],
])('refuses %j', async (text, message) => {
  const { status, stderr } = await listed(text);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test.each<[string, string, RegExp]>([
  [
    'values that double',
    `t: a.v +{a0=x} ${Array.from({ length: 40 }, (_, n) => `+{a${n + 1}={a${n}}{a${n}}}`).join(' ')}`,
    /more than 10000 characters/,
  ],
  ['many ranges', `t: a.v +{${'1..60000,'.repeat(1e4)}}`, /more than 100000 runs/],
  ['many uses of an axis', `t: a.v +{a=1} +${'{a}'.repeat(1001)}`, /named axes more than 1000 times/],
  ['long runs', `t: a.v +{1..9999} +${'x'.repeat(1e5)}`, /50000000 characters of arguments/],
  ['a run of many words', `a = ${'x '.repeat(1e5)}\nt: ${'@a '.repeat(11)}`, /more than 1000000 arguments/],
])('refuses %s', async (_, text, message) => {
  expect((await listed(text)).stderr).toMatch(message);
});

describe('choosing runs', () => {
  const LIST = 'boot: a.v\nt: a.v --restore @boot +{a,b} --seed {1..5}\nu: a.v';
  const namesOf = async (...args: string[]): Promise<string[]> =>
    linesOf(await listed(LIST, ...args)).map((line) => line.split(':')[0]);

  test('--only takes entries and patterns, and brings along the run that they start from', async () => {
    expect(await namesOf('--only', 'u', '--only', 't/*/2')).toEqual(['boot', 't/a/2', 't/b/2', 'u']);
    expect((await listed(LIST, '--only', 'v/1')).status).toBe(2);
  });

  test('shards are of one size, and have each run once', async () => {
    const shards: string[][] = [];
    for (const index of [1, 2, 3]) shards.push(await namesOf('--only', 't', '--shard', `${index}/3`));
    expect(shards.map(([first, ...rest]) => [first, rest.length])).toEqual(
      [4, 3, 3].map((size) => ['boot', size]),
    );
    expect(shards.flatMap((names) => names.slice(1)).sort()).toEqual((await namesOf('--only', 't')).slice(1));
    expect((await listed(LIST, '--shard', '0/3')).stderr).toMatch(/from 1 to N/);
  });
});

test('the example list names files that exist', async () => {
  const { stdout } = await sluice(['regress', 'testbenches/examples.regress', '--list']);
  const paths = stdout.match(/testbenches\/\S+/g) ?? [];
  expect(paths.length).toBeGreaterThan(40);
  expect(paths.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});
