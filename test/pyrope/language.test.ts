// The general language. Each file under language/ checks itself, and lists what it prints after `//>`.

import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { load } from '../../src/index.js';
import { simulate, sourceFile } from './sources.js';

const FOLDER = fileURLToPath(new URL('language/', import.meta.url));

test.each(readdirSync(FOLDER))('%s', async (name) => {
  const lines = readFileSync(FOLDER + name, 'utf8').matchAll(/^\/\/> ?(.*)$/gm);
  const { sim, printed } = await simulate(FOLDER + name);
  expect(sim.run({ cycles: sim.clock ? 20 : undefined })).not.toBe('cycles');
  expect(printed.text).toBe([...lines].map(([, line]) => `${line}\n`).join(''));
});

/** With `a` 0xb4 as a u8, `b` -3 as an s4, `n` 2 as a u2 and `t` true. */
const OPERATORS: [expression: string, value: number][] = [
  ['a + b', 177],
  ['b - a', -183],
  ['a * b', -540],
  ['(a + 1) / b', -60],
  ['b / n', -1],
  ['(a + 1) % b', 1],
  ['b % n', -1],
  ['a & b', 0xb4],
  ['a | b', -3],
  ['a ^ b', -183],
  ['b << n', -12],
  ['a >> n', 45],
  ['b >> n', -1],
  ['-a', -180],
  ['~a', -181],
  ['n + n * a - 1 << 1 & 0xff | 1', 211],
  ['a == 180', 1],
  ['a != 180', 0],
  ['b < a', 1],
  ['a <= b', 0],
  ['n > b', 1],
  ['b >= -3', 1],
  ['b < n <= 2 < a', 1],
  ['b < n < 2', 0],
  ['n in 0..<2', 0],
  ['n in 0..=2', 1],
  ['n in 1..2', 1],
  ['n in 1..+1', 0],
  ['a in (1, 170..<190)', 1],
  ['b not in (-3, 3)', 0],
  ['(a, b) == (180, -3)', 1],
  ['t and n == 3', 0],
  ['t && n == 2', 1],
  ['not t or n == 2', 1],
  ['!t || n == 3', 0],
  ['a@[2]', 1],
  ['a@[n + 1]', 0],
  ['a[4..7]', 0xb],
  ['a@[4..]', 0xb],
  ['a@[n..+4]', 0xd],
  ['a@[7, 0..=2]', 0b1001],
  ['b@[0..<8]', 0xfd],
  ['a@sext[4..=7]', -5],
  ['b@zext[..]', 13],
  ['a@|[0..=1]', 0],
  ['a@&[4..=5]', 1],
  ['a@^[..]', 0],
  ['a@+[..]', 4],
  ['{ var v:u8 = a; v@[0..=3] = b; v }', 0xbd],
  ['{ var v:u8 = a; v@[n..+2] = 2; v }', 0xb8],
  ['((a, b) ++ (n,))[n]', 2],
  ['(a, b)[n + t - 2]', -3],
  ['concat(n, b, t)', 0b10_1101_1],
  ['signed(a)', -76],
  ['unsigned(b)', 13],
  ['min(a, b, n)', -3],
  ['max(b, n)', 2],
  ['abs(b)', 3],
  ['clog2(17) + clog2(16) + clog2(1)', 9],
  ['a:u4:[wrap]', 4],
  ['a:s4:[saturate]', 7],
  ['b:u4:[saturate]', 0],
];

test.each(OPERATORS)('%s is %i, as a constant and at run time', async (expression, value) => {
  const { sim } = await simulate(
    sourceFile(`
      let top = fun(a:u8, b:s4, n:u2, t:boolean) -> (out:s16) { out = ${expression} }
      cassert top(0xb4, -3, 2, true) == ${value}`),
    { backend: 'interp' },
  );
  for (const [name, given] of Object.entries({ a: 0xb4, b: 13, n: 2, t: 1 })) sim.poke(name, given);
  expect(BigInt.asIntN(16, sim.peek('out'))).toBe(BigInt(value));
});

test.each([
  ['an assertion', 'assert n < 2, "n is {}", n', /main.prp:3:1: fatal: n is 2/],
  ['an assertion with no message', 'assert n < 2', /3:1: fatal: assertion failed/],
  ['fail', 'if n == 1 { fail "at {}", n }', /3:13: fatal: at 1/],
  ['a match with no arm that holds', 'match n { 0, 1 { } }', /3:1: fatal: no arm of this 'match' holds/],
  ['a match with two', 'match n { < 2 { } >= 1 { } }', /3:1: fatal: more than one arm/],
  ['a unique if with two', 'unique if n > 1 { } elif n == 3 { }', /3:1: fatal: more than one condition/],
])('%s fails the run, with its place', async (_, statement, message) => {
  const { sim } = await simulate(sourceFile(`let top = proc() {\nreg n:bits:2\n${statement}\nn++\n}`), {
    onWarning: () => {},
  });
  expect(sim.run({ cycles: 9 })).toBe('finish');
  expect(sim.failures).toEqual([expect.stringMatching(message)]);
});

test('a proc has the clock and reset that it names, and hands them down', async () => {
  const { sim } = await simulate(
    sourceFile(`
      let count = proc() -> (value) { reg n:bits:8:[deferred] = 5; n++; value = n }
      let slow::[clock = tick, reset = clear] = proc() { count() }
      let top = proc() -> (fast, other) { fast = count(); other = slow() }`),
    { clock: 'clk' },
  );
  const tick = () => [1, 0].forEach((level) => sim.poke('tick', level));
  sim.step(3);
  tick();
  expect([sim.peek('fast'), sim.peek('other')]).toEqual([8n, 6n]);
  sim.poke('clear', 1);
  tick();
  expect([sim.peek('fast'), sim.peek('other')]).toEqual([8n, 5n]);
});

test('a top function has its ref inputs as outputs, and its comptime inputs as parameters', async () => {
  const path = sourceFile('let scale = fun(W::[comptime], x:uint(W), ref y:uint(2 * W)) { y = x * x }');
  const { sim } = await simulate(path, { parameters: { W: 12 } });
  sim.poke('x', 4095);
  expect(sim.peek('y')).toBe(4095n * 4095n);
});

test('rand follows the seed, and covers an enum', async () => {
  const path = sourceFile('let top = proc() { let side:enum(a, b, c):[rand]; print side }');
  const draw = async (seed: number) => {
    const { sim, printed } = await simulate(path, { seed });
    sim.step(60);
    return printed.text;
  };
  const [first, again, other] = [await draw(1), await draw(1), await draw(2)];
  expect([...new Set(first)].sort()).toEqual(['a', 'b', 'c']);
  expect(again).toBe(first);
  expect(other).not.toBe(first);
});

test.each([
  ['relpy = sound', "4:3: warning: 'relpy' is assigned but never read; did you mean 'reply'?"],
  ['reply == sound', '4:3: warning: this value is not used'],
])('the slip %s is warned of', async (line, message) => {
  const warnings: string[] = [];
  const path = sourceFile(`echo :: {\n  sound as input u8\n  reply as output u8\n  ${line}\n}`);
  (await load(path, { onWarning: (warning) => warnings.push(warning) })).close();
  expect(warnings).toEqual([expect.stringContaining(message)]);
});

test('a reset does not make random values equal', async () => {
  const { sim, printed } = await simulate(
    sourceFile(`let top::[reset = rst] = proc() { let a:u32:[rand], b:u32:[rand]; puts a == b }`),
  );
  sim.poke('rst', 1);
  sim.step();
  sim.poke('rst', 0);
  sim.step(2);
  expect(printed.text).toBe('0\n0\n');
});
