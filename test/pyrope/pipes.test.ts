// Pipes: instances, nets, the types that reach a block, and Verilog modules as stages.

import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { readTree } from '../../src/api/read.js';
import type { LoadOptions } from '../../src/index.js';
import { modulesOf } from '../../src/lnast/modules.js';
import { simulate } from './sources.js';

const design = (name: string) => fileURLToPath(new URL(`designs/${name}`, import.meta.url));
const PIPES = design('pipes.prp');

type Tokens = Record<string, number[]>;

async function exchange(files: string | string[], options: LoadOptions, sent: Tokens, expected: Tokens) {
  const { sim } = await simulate(files, options);
  const received = Object.keys(expected).map((port, seed) =>
    sim.receive(port, { ready: { probability: 0.5, seed } }),
  );
  for (const [port, tokens] of Object.entries(sent)) sim.send(port, tokens);
  expect(sim.run()).toBe('idle');
  expect(received.map((tokens) => tokens.map(Number))).toEqual(Object.values(expected));
  return sim;
}

test.each<[string, string, Tokens, Tokens]>([
  [
    'a block takes the widths of its nets',
    'widths',
    { a4: [9], b4: [9], a8: [200], b8: [100] },
    { o4: [2], o8: [44] },
  ],
  ['an output that nothing sizes is inferred', 'inferred', { a: [15, 1], b: [15, 2] }, { sum: [60, 6] }],
  ["a reader's type reaches the writer", 'backward', { a: [200] }, { out: [144] }],
  ['a declared link types a loop', 'ring', { item: [1, 2, 3] }, { total: [1, 3, 6] }],
  ['each reader gets every token', 'fan_out', { item: [1, 2, 3] }, { same: [1, 2, 3], doubled: [2, 4, 6] }],
  [
    'a tuple travels on a link, to a port picked at run time',
    'sorter',
    { letter: [0x15, 0x28, 0x19] },
    { 'boxes[0]': [10], 'boxes[1]': [5, 6] },
  ],
  ['parameters may be functions, types and blocks', 'higher', { item: [3, 5] }, { out: [81, 113] }],
  ['a pipe may hold itself', 'tower', { item: [0, 10] }, { out: [8, 18] }],
  ['ends may be left open', 'open', { item: [4], ignored: [1, 2, 3, 4] }, { out: [4] }],
])('%s', async (_, top, sent, expected) => {
  await exchange(PIPES, { top }, sent, expected);
});

test('plain ports are wires', async () => {
  const { sim } = await simulate(PIPES, { top: 'wires' });
  const out = sim.receive('out');
  sim.poke('base', 100);
  sim.send('setting', 7);
  sim.step(5);
  sim.send('item', 1);
  sim.run();
  expect([out, sim.peek('shown')]).toEqual([[1n + 7n + 101n], 7n]);
});

test.each([
  ['widths', {}, ['add', 'add', 'widths']],
  ['grid', { SIDE: 1 }, ['offset', 'grid']],
  ['grid', { SIDE: 16 }, ['offset', 'grid']],
])(
  '%s with %o has a module for each specialization, not for each instance',
  async (top, parameters, names) => {
    const tree = await readTree(PIPES, { top, parameters });
    expect(modulesOf(tree.top).map(({ name }) => name)).toEqual(names);
  },
);

test('instances that share a module have their own constants', async () => {
  await exchange(PIPES, { top: 'grid', parameters: { SIDE: 3 } }, { first: [0, 1] }, { last: [36, 37] });
});

test('a deadlock names the port that a stage aborts on', async () => {
  const { sim } = await simulate(PIPES, { top: 'unprimed', onWarning: () => {} });
  sim.receive('total');
  sim.send('item', 1);
  expect(sim.run()).toBe('deadlock');
  expect([sim.peek('adder.a_waits'), sim.peek('adder.b_waits')]).toEqual([0n, 1n]);
});

const COUNT = Array.from({ length: 40 }, (_, index) => index);

test.each([
  ['valid and ready, a reset and a parameter', 'with_ready', [], COUNT.map((item) => 2 * item + 300)],
  [
    'valid and stop, split data and a plain input',
    'with_stop',
    [design('swap.v')],
    COUNT.map((item) => (((item & 15) << 4) | (item >> 4)) ^ 1),
  ],
])('a Verilog module with %s is a stage', async (_, top, files, out) => {
  await exchange([design('wrapped.prp'), ...files], { top, xInit: 'random' }, { item: COUNT }, { out });
});
