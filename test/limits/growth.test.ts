// Shapes of design that are easily made to cost more than their size, or to be deeper than the call stack.

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CASES, CYCLES } from '../../bench/suite/growth-cases.js';
import { readDesign } from '../../src/api/read.js';
import { fold } from '../../src/lgraph/fold.js';
import { Interpreter } from '../../src/lgraph/interpreter.js';
import { Logic } from '../../src/lgraph/logic.js';
import { EMPTY_GRAPH } from '../../src/lgraph/renumber.js';
import { resolveLoops } from '../../src/passes/loops.js';
import { simplify } from '../../src/passes/simplify.js';
import { sluice } from '../support/command.js';
import { tempFolder } from '../support/temp-folder.js';

test.each(Object.entries(CASES))(
  "the benchmark's case '%s' prints what its model says",
  async (name, { design, runs, result }) => {
    const size = name === 'depth' ? 3 : 40;
    const cwd = tempFolder({ 'top.sv': design(size) });
    let printed = '';
    for (const options of runs?.(size, 'top') ?? [['--cycles', `${CYCLES}`]])
      printed += (await sluice(['run', 'top.sv', ...options], { cwd })).stdout;
    expect(printed).toBe(`${result(size)}\n`);
  },
);

test('a long loop of sums gets no adder for each bit', async () => {
  const folder = tempFolder({ 'top.sv': CASES.loop.design(100) });
  const { top } = await readDesign(join(folder, 'top.sv'), {});
  expect(resolveLoops(top).nodes.filter(({ op }) => op === 'add').length).toBeLessThan(500);
});

/** A register of one bit that holds 1, and a way to evaluate what is built on it. */
function onOneBit(logic: Logic) {
  const storage = [{ name: 'r', kind: 'register', width: 1, depth: 1 } as const];
  const contents = { read: () => 1n, write() {}, time: () => 0n };
  const interpreter = new Interpreter({ ...EMPTY_GRAPH, nodes: logic.nodes, storage }, contents);
  return { bit: logic.add({ op: 'read', width: 1, args: [], storage: 0 }), interpreter };
}

test('a slice reaches into a chain of extensions of any length', () => {
  const logic = new Logic(fold);
  const { bit, interpreter } = onOneBit(logic);
  let word = bit;
  for (let level = 0; level < 5000; level++)
    word = logic.concat([logic.not(bit), logic.resize(word, logic.width(word) + 1, true)]);
  expect(interpreter.value(logic.slice(word, 4999, 2))).toBe(0b10n);
});

test('a comparison reaches into a chain of inversions of any length', () => {
  const logic = new Logic(simplify);
  const { bit, interpreter } = onOneBit(logic);
  let word = bit;
  for (let level = 0; level < 5000; level++) word = logic.concat([bit, logic.not(word)]);
  expect(interpreter.value(logic.equals(word, BigInt(`0b1${'01'.repeat(2500)}`)))).toBe(1n);
});

test('constant bits are joined in one step', () => {
  const logic = new Logic(fold);
  const { bit, interpreter } = onOneBit(logic);
  const word = logic.concat([...Array<number>(10_000).fill(logic.constant(1, 1)), bit]);
  expect([logic.nodes.length, interpreter.value(word)]).toEqual([4, 2n ** 10_001n - 1n]);
});
