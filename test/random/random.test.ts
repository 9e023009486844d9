import { describe, expect, test } from 'vitest';
import { lacks, tempFolder } from '../support/oracles.js';
import { Code, code, optional } from './code.js';
import { compare } from './compare.js';
import { generateDesign } from './design.js';
import { reduce } from './reduce.js';
import { compareTuned, generateTunedDesign } from './tuned.js';

const seeds = (first: number, count: number) => Array.from({ length: count }, (_, at) => first + at);

describe.skipIf(lacks('iverilog'))('Icarus and all back ends agree', () => {
  test.each(seeds(1, 40))('on design %i', async (seed) => {
    expect(await compare(generateDesign(seed, true), tempFolder())).toBeUndefined();
  });

  test('unless a design prints something that differs', async () => {
    const text = new Code('module bench; reg [3:0] a; initial $display("a: %0d", a === 4\'d0); endmodule\n');
    const design = { ...generateDesign(1, true), selfClocked: true, text };
    expect(await compare(design, tempFolder())).toMatchObject({ kind: 'interp differs from icarus' });
  });
});

describe('with reads out of range and divisions by zero, all back ends agree', () => {
  test.each(seeds(41, 30))('on design %i', async (seed) => {
    expect(await compare(generateDesign(seed, false), tempFolder())).toBeUndefined();
  });
});

describe('tuned, and with optimizations off, each back end agrees with the interpreter', () => {
  test.each(seeds(1, 16))('on design %i', async (seed) => {
    expect(await compareTuned(generateTunedDesign(seed, false), seed, tempFolder())).toBeUndefined();
  });
});

test('a seed always gives the same design, and another seed a different one', () => {
  const [first, again, other] = [7, 7, 8].map((seed) => String(generateDesign(seed, true).text));
  expect(again).toBe(first);
  expect(other).not.toBe(first);
});

test('reduction keeps only what a fault needs', async () => {
  const sum = new Code(code`(a + ${new Code('fault', ['0'])})`, ['0', 'fault']);
  const root = new Code([
    optional('one;'),
    optional(code`x = ${sum};`),
    optional('two;'),
    optional('three;'),
  ]);
  await reduce(root, async () => String(root).includes('fault'));
  expect(String(root)).toBe('x = fault;\n');
});
