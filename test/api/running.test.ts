import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { load, recordHistory } from '../../src/index.js';
import { tempFolder } from '../support/oracles.js';
import { BACKENDS, open } from './open.js';

describe.each(BACKENDS)('running under %s', (backend) => {
  test('a run stops after the first cycle in which its condition holds', async () => {
    const { sim } = await open('counter', { backend });
    sim.poke('enable', 1);
    sim.poke('step', 2);
    expect([sim.run({ until: 'done' }), sim.cycle, sim.time]).toEqual(['until', 100, 1000]);
    expect([sim.run({ until: { signal: 'add.sum', equals: 4 } }), sim.cycle]).toEqual(['until', 129]);
    expect([sim.run({ until: { signal: 'count', equals: 1 }, cycles: 1000 }), sim.cycle]).toEqual([
      'cycles',
      1129,
    ]);
  });

  test('a run without an end stops at its timeout', async () => {
    const { sim } = await open('counter', { backend });
    expect(sim.run({ timeout: 5 })).toBe('timeout');
  });

  test('a device is called only while its port is active, and once when it goes idle', async () => {
    const { sim } = await open('requester', { backend });
    const calls: string[] = [];
    sim.attach({
      when: 'valid',
      onCycle() {
        calls.push(`read ${sim.peek('address')}`);
        sim.poke('data', 10n ** sim.peek('address'));
        sim.poke('ready', 1);
      },
      onIdle() {
        calls.push('idle');
        sim.poke('ready', 0);
      },
    });
    expect([sim.run(), sim.peek('total')]).toEqual(['finish', 1111n]);
    expect(calls).toEqual([0, 1, 2, 3].flatMap((address) => [`read ${address}`, 'idle']));
  });

  test('a device can detach itself and fail the run', async () => {
    const { sim } = await open('counter', { backend });
    const detach = sim.attach({
      onCycle: () => sim.cycle === 3 && (detach(), sim.attach({ onCycle: () => sim.finish('enough') })),
    });
    expect([sim.run(), sim.cycle, sim.failures]).toEqual(['finish', 4, ['error: enough']]);
  });

  test('of two clocks one is driven, and the other is poked', async () => {
    const { sim } = await open('two-clocks', { backend, clock: 'fast' });
    expect(sim.peek('a'), 'a reset that is asserted from the start acts at once').toBe(9n);
    sim.poke('rst_n', 1);
    sim.poke('slow', 1);
    sim.step(3);
    sim.poke('slow', 0);
    sim.poke('rst_n', 0);
    expect([sim.peek('a'), sim.peek('b')]).toEqual([9n, 12n]);
  });

  test("a testbench's own clock counts cycles, and its time can be stopped anywhere", async () => {
    const { sim, said } = await open('timed', { backend });
    sim.step(10);
    expect([sim.clock, sim.time, sim.peek('count')]).toEqual(['clk', 100, 10n]);
    expect([sim.run({ time: '0.2057us' }), sim.time, sim.peek('count')]).toEqual(['time', 205.7, 21n]);
    sim.poke('step', 2);
    expect([sim.run(), sim.time]).toEqual(['finish', 10097.5]);
    sim.close();
    expect(said.output).toBe(`${21 + 2 * 978} at 9995\nfinal ${21 + 2 * 989}\n`);
    expect(sim.failures).toEqual([expect.stringMatching(/timed.v:11:\d+: error: late/)]);
  });

  test('a loop that oscillates is reported with its path', async () => {
    const { sim } = await open('ring', { backend });
    expect(sim.peek('a')).toBe(1n);
    expect(() => sim.poke('enable', 1)).toThrow(
      /ring.v:\d+:\d+: error: .* does not settle: (a -> b -> c -> a|b -> c -> a -> b|c -> a -> b -> c)/,
    );
  });
});

test('a trace has every step of its window, though the cycles around it run in generated code', async () => {
  const path = `${tempFolder()}/window.vcd`;
  const { sim } = await open('counter');
  sim.poke('enable', 1);
  sim.poke('step', 1);
  sim.trace(path, { scopes: ['count'], from: 256_003, to: 256_005 });
  sim.step(500_000);
  sim.close();
  const lines = readFileSync(path, 'utf8').match(/^(#\d+|b[01]+)/gm);
  expect(lines?.slice(0, 7)).toEqual(['#2560025', 'b11', '#2560035', 'b100', '#2560045', 'b101', '#2560055']);
});

test('two clocks and no choice is an error that lists them', async () => {
  const { sim } = await open('two-clocks');
  expect(() => sim.step()).toThrow(/several clock inputs \(fast, slow\)/);
  await expect(open('two-clocks', { clock: 'fsat' })).rejects.toThrow(/did you mean 'fast'/);
});

test('a process that never lets time advance is reported', async () => {
  const { sim } = await open('spin');
  expect(() => sim.run()).toThrow(
    /spin.v:3:3: error: this process keeps running without letting time advance/,
  );
});

test('time passes for a design whose testbench makes the clock, also in a replay', async () => {
  const folder = tempFolder({
    'top.v':
      'module top (input tick, output reg [63:0] at = 0); always @(posedge tick) at <= $time; endmodule',
  });
  const sim = await load(join(folder, 'top.v'), { clock: false });
  const history = recordHistory(sim);
  for (const level of [0, 1, 0, 1]) {
    sim.poke('tick', level);
    expect(sim.run({ time: sim.time + 5 })).toBe('time');
  }
  expect([sim.run(), sim.time, sim.peek('at')]).toEqual(['idle', 20, 15n]);
  history.goTo({ time: 12 });
  expect([sim.time, sim.peek('at')]).toEqual([12, 5n]);
});
