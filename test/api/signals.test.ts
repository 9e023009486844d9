import { describe, expect, test } from 'vitest';
import { recordHistory, SluiceError, type Simulation } from '../../src/index.js';
import { BACKENDS, open } from './open.js';

describe.each(BACKENDS)('signals under %s', (backend) => {
  async function counting(cycles: number, options = {}) {
    const { sim } = await open('counter', { backend, ...options });
    sim.poke('enable', true);
    sim.poke('step', 3);
    sim.step(cycles);
    return sim;
  }

  test('a net that optimization removed can be peeked', async () => {
    const sim = await counting(5);
    expect(sim.peek('count')).toBe(15n);
    expect(sim.peek('add.unused')).toBe(15n ^ 3n);
    expect(sim.peek('counter.add.sum')).toBe(18n);
  });

  test('a register that nothing reads is still simulated', async () => {
    expect((await counting(4)).peek('history')).toBe(0x00_03_06_09n);
  });

  test('edges count that are poked before anything has run, also in a replay', async () => {
    const { sim } = await open('pulses', { backend, clock: 'clk' });
    const history = recordHistory(sim);
    for (const level of [0, 1, 0, 1, 0, 1]) sim.poke('pulse', level);
    sim.step(2);
    expect(sim.peek('total')).toBe(6n);
    history.goTo(1);
    expect(sim.peek('total')).toBe(3n);
  });

  test('a poked input shows in nets at once', async () => {
    const sim = await counting(1);
    sim.poke('step', -1);
    expect(sim.peek('next')).toBe(2n);
  });

  test('a poked register goes on from its new value', async () => {
    const sim = await counting(2);
    sim.poke('count', 100);
    sim.poke('history', 1n << 90n);
    sim.step();
    expect([sim.peek('count'), sim.peek('history')]).toEqual([103n, (1n << 98n) | 100n]);
  });

  test('a poked net holds its value until it is released, and all state survives', async () => {
    const sim = await counting(2);
    const count = sim.signal('count');
    sim.poke('add.b', 10);
    sim.step(2);
    expect([count.get(), sim.peek('add.unused'), sim.peek('step')]).toEqual([26, 26n ^ 10n, 3n]);
    sim.release('add.b');
    sim.step();
    expect([count.get(), sim.cycle, sim.peek('log[7]')]).toEqual([29, 5, 3n]);
  });

  test('memories go by their declared indices, and handles by word', async () => {
    const sim = await counting(4);
    const log = sim.memory('log');
    expect([log.first, log.depth, log.width]).toEqual([4, 4, 8]);
    expect([0, 1, 2, 3].map((word) => log.get(word))).toEqual([0, 9, 6, 3]);
    sim.poke('grid[1][2]', 7);
    expect(sim.memory('grid').getBig(5)).toBe(7n);
    expect(sim.memories().map(({ name }) => name)).toEqual(['log', 'grid']);
  });

  test('a latch follows pokes, and catches a value in the middle of a run', async () => {
    const { sim } = await open('latch', { backend });
    for (const [name, value] of [
      ['d', 5],
      ['open', 1],
      ['d', 6],
      ['open', 0],
      ['d', 2],
    ] as const) {
      sim.peek('held');
      sim.poke(name, value);
    }
    sim.step(10);
    expect([sim.peek('held'), sim.peek('third')]).toEqual([6n, 5n]);
  });
});

test('random initial state follows the seed alone, and spares initialized state', async () => {
  const start = async (options) => {
    const { sim } = await open('counter', { xInit: 'random', ...options });
    expect(sim.peek('history')).toBe(0n);
    return ['count', 'log[4]', 'log[5]', 'log[6]'].map((name) => sim.peek(name));
  };
  expect(await start({ seed: 1, backend: 'js' })).toEqual(await start({ seed: 1, backend: 'interp' }));
  expect(await start({ seed: 1 })).not.toEqual(await start({ seed: 2 }));
});

test("with keep: 'outputs', a register that was dropped is an error, not a stale value", async () => {
  const { sim } = await open('counter', { keep: 'outputs' });
  expect(sim.peek('done')).toBe(0n);
  expect(() => sim.peek('history')).toThrow(/'history' is not simulated.*keep: 'all'/);
});

test.each<[string, (sim: Simulation) => unknown, RegExp]>([
  ['a misspelt name', (sim) => sim.peek('add.sun'), /no signal 'add.sun'; did you mean 'add.sum'/],
  ['a name in the wrong scope', (sim) => sim.peek('unused'), /did you mean 'add.unused'/],
  [
    'a value that is too large',
    (sim) => sim.poke('step', 256),
    /256 does not fit in 'step', which has 8 bits/,
  ],
  ['a value that is too small', (sim) => sim.poke('step', -129), /does not fit/],
  ['a fraction', (sim) => sim.poke('step', 1.5), /takes a whole number/],
  ['an inexact number', (sim) => sim.poke('history', 2 ** 60), /give 'history' a bigint/],
  [
    'a wide value as a number',
    (sim) => (sim.poke('history', 1n << 60n), sim.signal('history').get()),
    /getBig/,
  ],
  ['an array without an index', (sim) => sim.peek('log'), /such as 'log\[4\]'/],
  ['an index out of range', (sim) => sim.peek('log[3]'), /outside the array's range \[4:7\]/],
  ['a word out of range', (sim) => sim.memory('log').get(4), /words 0 to 3/],
  ['a register as a memory', (sim) => sim.memory('count'), /not a memory/],
  ['poking the driven clock', (sim) => sim.poke('clk', 1), /clock: false/],
  ['a negative count', (sim) => sim.step(-1), /whole number/],
  ['a function as a condition', (sim) => sim.run({ until: (() => true) as never }), /attach a device/],
  ['a time without meaning', (sim) => sim.run({ time: 'soon' }), /not a time/],
  ['a run after close', (sim) => (sim.close(), sim.step()), /closed/],
])('%s is an error that says what to do', async (_, misuse, message) => {
  const { sim } = await open('counter');
  expect(() => misuse(sim)).toThrow(SluiceError);
  expect(() => misuse(sim)).toThrow(message);
});
