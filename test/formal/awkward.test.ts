// Names, first values and shapes that must not change a verdict or a formula.

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { emit } from '../../src/api/emit.js';
import { checkEquivalence } from '../../src/api/equivalence.js';
import type { EquivalenceOptions } from '../../src/formal/lec/types.js';
import { tempFolder } from '../support/oracles.js';

const files = 'test/formal/designs/awkward.v';

const check = (a: string, b: string, options?: EquivalenceOptions) =>
  checkEquivalence({ files, top: a }, { files, top: b }, options);

test('two registers with one flat name are two registers', async () => {
  expect(await check('one_name', 'zero')).toMatchObject({ verdict: 'different' });
  expect(await check('one_name', 'one_name')).toMatchObject({ verdict: 'equivalent', notes: [] });
});

test.each([
  ['one_name', ['in d', 'in e', 'state u.q$1', 'state u.q']],
  ['like_input', ['in x', 'state x$input', 'state x$before', 'state x$before$2']],
])('SMT-LIB declares each variable of %s under a name of its own', async (top, names) => {
  const text = String(await emit('smt2', [files], { top, clock: 'clk' }));
  expect(text.match(/(?<=declare-fun \|)(in|state) [^|]+/g)).toEqual(names);
});

test('a proof that rests on when the inputs change says so', async () => {
  expect(await check('falling', 'rising_then_falling')).toMatchObject({
    verdict: 'equivalent',
    notes: [expect.stringContaining("only while 'clk' is 0")],
  });
  expect(await check('falling', 'rising_then_falling', { clock: false })).toMatchObject({
    verdict: 'different',
  });
});

test("a check writes none of the design's files", async () => {
  const folder = tempFolder();
  const defines = { FOLDER: JSON.stringify(folder) };
  expect(await check('writing', 'flop', { defines })).toMatchObject({ verdict: 'equivalent' });
  expect(readdirSync(folder)).toEqual([]);
});

test('a random first value is refused, and is no difference', async () => {
  await expect(check('by_chance', 'by_chance')).rejects.toThrow(
    /awkward.v:\d+:\d+: error: .* random numbers/,
  );
});

test('the low bits of a long chain of products have a formula', async () => {
  const length = 1500;
  const chain = Array.from({ length }, (_, n) => `wire [15:0] w${n + 1} = w${n} * b;`).join('\n');
  const text = `module m(input [15:0] w0, b, output [7:0] y);\n${chain}\nassign y = w${length}[7:0];\nendmodule`;
  const formula = String(await emit('btor2', [join(tempFolder({ 'm.v': text }), 'm.v')], {}));
  expect(formula.match(/ mul /g)).toHaveLength(length);
});
