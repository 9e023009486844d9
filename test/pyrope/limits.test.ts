// Long input compiles, and input past a limit is refused: neither overflows the stack nor hangs.

import { expect, test } from 'vitest';
import { readTree } from '../../src/api/read.js';
import { SluiceError } from '../../src/index.js';
import { simulate, sourceFile } from './sources.js';

const LONG = 4100;
const each = (make: (index: number) => string, separator = '\n') =>
  Array.from({ length: LONG }, (_, index) => make(index)).join(separator);

test.each([
  ['a sum', `o = ${each(() => 'a', ' + ')}`, 4000 * LONG],
  ['a conjunction', `o = ${each((i) => `a != ${i + 4001}`, ' and ')}`, 1],
  ['an elif chain', `${each((i) => `if a * 3 == ${3 * i} { o = ${2 * i} }`, ' el')}`, 8000],
  ['a match', `o = match a {\n${each((i) => `${i} { ${2 * i} }`)}\nelse { 0 } }`, 8000],
  ['a list of assignments', `o = 0\n${each(() => 'o += a')}`, 4000 * LONG],
  ['a list of early returns', `${each((i) => `if a * 3 == ${3 * i} { ret ${2 * i} }`)}\n0`, 8000],
  [
    'an elif chain whose arms write variables of their own',
    `${each((i) => `var v${i} = 1`)}\n${each((i) => `if a <= ${i} { v${i} = ${i} }`, ' el')}\no = ${each((i) => `v${i}`, ' + ')}`,
    4000 + LONG - 1,
  ],
  [
    'a list of writes to bits',
    'var x:bits:8000; for i in 0..<8000 { x@[i] = a@[i % 16] }; x@[0] = 1; o = x',
    0x0fa00fa1,
  ],
  [
    'a list of writes to a table',
    'var t:u16[16K] = 0; for i in 0..<16K { t[i] = i }; o = t[16000] + a',
    20000,
  ],
  ['a table', `o = (${each((i) => `${2 * i}`, ', ')})[a]`, 8000],
])('%s may be long', async (_, body, value) => {
  const { sim } = await simulate(sourceFile(`let top = fun(a:u16) -> (o:bits:32) {\n${body}\n}`), {
    backend: 'interp',
  });
  sim.poke('a', 4000);
  expect(sim.peek('o')).toBe(BigInt(value));
});

test('names of JavaScript are only names', async () => {
  const { sim, printed } = await simulate(
    sourceFile('let constructor = (__proto__ = 1, toString = 2); puts constructor'),
  );
  sim.run();
  expect(printed.text).toBe('(__proto__=1, toString=2)\n');
});

test('each copy of a long tuple keeps its items while another is assigned to', async () => {
  const { sim } = await simulate(
    sourceFile(`let top = fun(c:u1) -> (o) {
      var t = for i in 0..<40 { i }
      t[1] = 100
      let first = t
      t[1] = 101; t[40] = 140; t[1] = 102
      var second = t
      t[2] = 103; second[3] = 104
      cassert len(first) == 40 and first[1] == 100 and first[2] == 2 and len(t) == 41 and t[3] == 3
      cassert second[0..=3] == (0, 102, 2, 104)
      if c { t[40] = 7 } else { t[2] = 9 }
      o = 1000 * t[40] + t[2]
    }`),
  );
  expect([0, 1].map((c) => (sim.poke('c', c), sim.peek('o')))).toEqual([140_009n, 7103n]);
});

test('a constant of any width stays a constant', async () => {
  const { sim, printed } = await simulate(
    sourceFile('let x = concat(u8(3), u5000(1)); cassert x >> 4999 == 6; puts x@[5000..]'),
  );
  sim.run();
  expect(printed.text).toBe('3\n');
});

const ENDLESS = 'has not finished compiling after 10000000 steps';
const DEEP = 'nested more than';

test.each([
  ['parentheses', `puts ${'('.repeat(LONG)}1`, DEEP],
  ['prefixes', `puts ${'~'.repeat(LONG)}1`, DEEP],
  ['negations', `puts ${'not '.repeat(LONG)}1`, DEEP],
  ['ranges', `puts ${'.. '.repeat(LONG)}1`, 'expected a value'],
  ['suffixes', `puts a${'.b'.repeat(LONG)}`, DEEP],
  ['blocks', '{'.repeat(LONG), DEEP],
  ['tries', 'try {'.repeat(LONG), DEEP],
  ['bare branches', 'if true\n'.repeat(LONG), DEEP],
  ['definitions', 's :: {'.repeat(LONG), DEEP],
  [
    'expressions through calls',
    `let f = fun(n) { ${'(1 + '.repeat(90)}f(n)${')'.repeat(90)} }; f(0)`,
    'nested too deeply',
  ],
  [
    'branches through calls',
    `let f = fun(n) { ${'if true { '.repeat(40)}f(n)${'}'.repeat(40)} }; f(0)`,
    'nested too deeply',
  ],
  [
    'tries through calls',
    `let f = fun(n) { ${'try { '.repeat(40)}f(n)${'}'.repeat(40)} }; f(0)`,
    'nested too deeply',
  ],
  [
    'arguments through calls',
    `let g = fun(x) { x }; let f = fun() { ${'g('.repeat(60)}f()${')'.repeat(60)} }; f()`,
    'nested too deeply',
  ],
  [
    'fields through calls',
    `let f = fun() { ${'(a:u1 = '.repeat(60)}f()${')'.repeat(60)} }; f()`,
    'nested too deeply',
  ],
  [
    'indexes through calls',
    `let f = fun(t) { ${'t['.repeat(60)}f(t)${'].a.b'.repeat(60)} }; f(0)`,
    'nested too deeply',
  ],
  ['suffixes through calls', `let f = fun() { f()${'.a'.repeat(150)} }; f()`, 'nested too deeply'],
  ['a tuple that deepens', 'var t = 0; while true { t = (t,) }', DEEP],
  ['a tuple that doubles', 'var t = 0; while true { t = (t, t) }', 'more than 1048576 elements'],
  ['a string that doubles', 'var s = "a"; while true { s ++= s }', 'more than 1048576 elements'],
  ['a number that doubles', 'var n = 3; while true { n *= n }', 'wider than'],
  ['a range', 'for i in 0..<1T { }', 'more than 1048576 elements'],
  ['a width', 'let a:u99999999999 = 0', 'wider than'],
  ['a shift', 'puts 1 << 1T', 'select its low bits'],
  ['a delay', 'let top = proc(a:u1) { a#[1G] }', 'limited to'],
  ['a loop with no end', 'while true { }', ENDLESS],
  ['a loop over wide numbers', 'let n = u1000000(-1); while true { let m = u1000000(n) }', ENDLESS],
  ['a loop over long types', 'while true { let n = len(u1[1M]) }', ENDLESS],
  [
    'a loop that prints long text',
    'var s = "ab"; for i in 0..<18 { s ++= s }; while true { puts s }',
    ENDLESS,
  ],
  ['a chain of refs', `var r0 = 0\n${each((i) => `ref r${i + 1} = r${i}@[0]`)}`, DEEP],
  [
    'instances that double',
    'p :: { N as parameter = 40; if N > 0 { a, b as p N:(N - 1) } }',
    'more than 1000000 instances',
  ],
])('past the limit: %s', async (_, source, message) => {
  const error: unknown = await readTree(sourceFile(source), {}).catch((thrown: unknown) => thrown);
  expect(error).toBeInstanceOf(SluiceError);
  expect((error as Error).message.split('\n')[0]).toMatch(
    new RegExp(`main.prp:\\d+:\\d+: error: .*${message}`),
  );
});
