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
  ['a loop with no end', 'while true { }', 'has not finished compiling'],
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
