// The Liam rules, one cycle at a time, on a stage with no fluid registers around it.

import { expect, test } from 'vitest';
import { bareStage, simulate, sourceFile } from './sources.js';

const DECLARATIONS = `
  a, b as input bits:8
  x, y as output bits:8
  @r as bits:8 = 1
  @d as bits:8 deferred = 1
  @m as bits:8 count:4
  @dm as bits:8 count:4 deferred`;

interface Given {
  readonly a?: number;
  readonly b?: number;
  readonly stopped?: string;
}

/** What one cycle does, as words: the inputs consumed, the tokens sent, the state that changed and the prints. */
async function oneCycle(body: string, { stopped = '', ...tokens }: Given) {
  const { sim, printed } = await bareStage(sourceFile(`s :: {${DECLARATIONS}\n${body}\n}`), {
    backend: 'interp',
  });
  const state = ['r', 'd', ...['m', 'dm'].flatMap((name) => [0, 1, 2, 3].map((word) => `${name}[${word}]`))];
  for (const [name, token] of Object.entries(tokens)) {
    sim.poke(name, token);
    sim.poke(`${name}_valid`, 1);
  }
  for (const name of stopped) sim.poke(`${name}_stop`, 1);
  const consumed = Object.keys(tokens).filter((name) => !sim.peek(`${name}_stop`));
  const sent = ['x', 'y']
    .filter((name) => sim.peek(`${name}_valid`))
    .map((name) => `${name}=${sim.peek(name)}`);
  const before = state.map((name) => sim.peek(name));
  sim.step();
  const changed = state
    .filter((name, at) => sim.peek(name) !== before[at])
    .map((name) => `${name}=${sim.peek(name)}`);
  return [...consumed, ...sent, ...changed, printed.text].join(' ').trim();
}

const ALL = '@r++; @m[1] = 9; puts "hi"; x = a; y = b';
const SWITCH = 'if a > 0 { x = b } else { y = 0 }';
const NESTED = 'try { @r = 2; try { x = a } else { y = b } } else { @d = 3 }';

test.each<[string, string, Given, string]>([
  ['atomicity: a stage that ends commits everything', ALL, { a: 5, b: 6 }, 'a b x=5 y=6 r=2 m[1]=9 hi'],
  ['a ret inside an expression ends its statement', 'x = if a == 5 { ret } else { 1 }', { a: 5 }, 'a'],
  [
    'a ret inside a condition ends that too',
    'if a > 0 and { if a == 5 { ret }; true } and b > 0 { x = 1 }',
    { a: 5 },
    'a',
  ],
  ['without that ret the statement goes on', 'x = if a == 5 { ret } else { b }', { a: 4, b: 6 }, 'a b x=6'],
  ['abortion and isolation: an empty input undoes everything', ALL, { a: 5 }, ''],
  ['abortion and isolation: so does a stopped output', ALL, { a: 5, b: 6, stopped: 'y' }, ''],
  ['abortion: an empty input off the path does not count', SWITCH, { a: 0 }, 'a y=0'],
  ['abortion: nor does a stopped output off the path', SWITCH, { a: 1, b: 7, stopped: 'y' }, 'a b x=7'],
  ['consumption: a token that is not read is held', SWITCH, { a: 0, b: 7 }, 'a y=0'],
  ['an input that is read twice gives one token', 'x = a; y = a + a', { a: 4 }, 'a x=4 y=8'],
  ['the last write to an output is sent', 'x = 1; x = x + a', { a: 4 }, 'a x=5'],
  ['a write to a part of an output sends zeros in the rest', 'x@[4..=7] = a', { a: 3 }, 'a x=48'],
  ['? tells of a token, and does not consume it', 'x = a?; y = b?', { a: 4 }, 'x=1 y=0'],
  ['? tells whether an output has been written', '@r = x?; x = 1; @d = x? + 1', {}, 'x=1 r=0 d=2'],
  ['! tells of a stop, and does not abort', '@r = x! + 2; @d = y! + 2', { stopped: 'x' }, 'r=3 d=2'],
  ['! tells whether an input is still held', 'x = a!; consume a; y = a!', { a: 4 }, 'a x=1 y=0'],
  ['and reads its right side only if it must', 'x = a? and a == 3', {}, 'x=0'],
  ['or does too', 'x = a == 1 or b == 1', { a: 1, b: 1 }, 'a x=1'],
  ['keep holds a token that was read', 'x = a; keep a', { a: 4 }, 'x=4'],
  ['keep holds a token that is read later', 'keep a; x = a', { a: 4 }, 'x=4'],
  ['keep does not abort', 'keep a; x = 1', {}, 'x=1'],
  ['consume takes a token', 'consume a, b', { a: 1, b: 2 }, 'a b'],
  ['consume aborts without one', 'x = a; consume b', { a: 1 }, ''],
  ['read is consume', 'x = a; if b? { read b }', { a: 1, b: 2 }, 'a b x=1'],
  ['tries are apart from each other', 'try { x = a }; try { y = b }', { b: 2 }, 'b y=2'],
  ['a try that ends skips its else', NESTED, { a: 1, b: 2 }, 'a x=1 r=2'],
  ['a try that aborts runs its else', NESTED, { a: 1, b: 2, stopped: 'x' }, 'b y=2 r=2'],
  ['an abort in an else goes outward', NESTED, { a: 1, stopped: 'x' }, 'd=3'],
  ['a try that aborts undoes its variables', 'var v = 1; try { v = 2; consume a }; x = v', {}, 'x=1'],
  ['a try commits only if the stage does', 'try { x = a; @r++ }; consume b', { a: 1 }, ''],
  [
    'a function of the stage follows the rules',
    'let pass = fun() { x = a }; try { pass() }; y = 1',
    {},
    'y=1',
  ],
  ['ret ends the cycle and commits', 'x = a; if a == 1 { ret }; y = b', { a: 1 }, 'a x=1'],
  ['an inline register reads what was written', '@r = a; x = @r', { a: 5 }, 'a x=5 r=5'],
  ['a deferred register reads its old value', '@d = a; x = @d', { a: 5 }, 'a x=1 d=5'],
  ['an inline memory forwards a write', '@m[a] = 7; @m[b] += 1; x = @m[2]', { a: 2, b: 2 }, 'a b x=8 m[2]=8'],
  ['but not to another word', '@m[a] = 7; x = @m[b]', { a: 2, b: 1 }, 'a b x=0 m[2]=7'],
  ['nor past the end', '@m[a] = 7; x = @m[b]', { a: 6, b: 6 }, 'a b x=0'],
  ['nor from a negative index', '@m[a - 2] = 7; x = @m[a - 2]', { a: 1 }, 'a x=0'],
  ['nor from a try that aborted', 'try { @m[0] = 7; consume a }; x = @m[0]', {}, 'x=0'],
  ['a deferred memory reads its old words', '@dm[a] = 7; x = @dm[a]', { a: 2 }, 'a x=0 dm[2]=7'],
  ['and keeps each part that is written', '@dm[a]@[0] = 1; @dm[a]@[2] = 1', { a: 2 }, 'a dm[2]=5'],
  ['the last write to a word wins', '@dm[a] = 7; @dm[b] = 8', { a: 2, b: 2 }, 'a b dm[2]=8'],
  ["an assertion's message consumes nothing", 'assert a > 0, "{}", b', { a: 1, b: 2 }, 'a'],
])('%s', async (_, body, given, expected) => {
  expect(await oneCycle(body, given)).toBe(expected);
});

test('memories are found by name, and start from a file, a value or a list', async () => {
  const path = sourceFile(
    `rom :: {
      address as input u2
      data as output
      @code as bits:16 count:1K file:"images/code.hex"
      @fill as s8[4] = -1
      @list as (low:u4, high:u4) count:2 = ((1, 2), (3, 4))
      data = @code[address] + @fill[address] + @list[address].high
    }`,
    { 'images/code.hex': '100 200 300' },
  );
  const { sim } = await simulate(path);
  expect(sim.memories().map(({ name, width, depth }) => [name.replace('rom.', ''), width, depth])).toEqual([
    ['code', 16, 1024],
    ['fill', 8, 4],
    ['list', 8, 2],
  ]);
  sim.memory('code').set(3, 50);
  const data = sim.receive('data');
  sim.send('address', [0, 1, 2, 3]);
  sim.run();
  expect(data).toEqual([0x101n, 0x203n, 0x2ffn, 49n]);
});

test('a register with no type is as wide as what is written to it', async () => {
  const { sim } = await simulate(
    sourceFile(`s :: {
      item as input s6
      out as output s16
      @last, @before as inline
      @count as register
      out = @before + @count
      @before = @last * 2
      @last = item
      if @count < 100 { @count += 50 }
    }`),
  );
  const out = sim.receive('out');
  sim.send('item', [32, 31, 0, 0]);
  sim.run();
  expect(out).toEqual([0n, 50n, 36n, 162n]);
});

test("a stage's variables can be peeked", async () => {
  const { sim } = await bareStage(
    sourceFile('s :: { a as input u8; let parts = (half = a / 2, next = a + 1); puts parts }'),
  );
  sim.poke('a', 9);
  expect([sim.peek('parts.half'), sim.peek('parts.next')]).toEqual([4n, 10n]);
});
