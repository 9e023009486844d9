import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sample, switchForm } from '../../src/index.js';
import { estimateRatio, studentQuantile } from '../../src/sampling/estimate.js';
import { sluice } from '../support/command.js';
import { tempFolder } from '../support/temp-folder.js';
import { boot, bootChecked, core, DEPTHS, FLUID, image, randomElf } from './cores.js';

test.each([
  ['c4_fwd', {}],
  ['c5', { repipe: `${DEPTHS}:c5_in_3`, collapse: true }],
])('%s with %j retires what the model does while it switches every few cycles', async (name, options) => {
  const { sim, check } = await bootChecked(await core(name), randomElf(7), options);
  const drains: number[] = [];
  for (let turn = 0; !sim.finished && turn < 5000; turn++) {
    sim.step(turn % 7);
    const cycles = switchForm(sim, { collapse: turn % 2 === 0 });
    if (turn % 2 === 0) drains.push(cycles);
  }
  expect([sim.finished, sim.failures]).toEqual([true, []]);
  expect(check.retired).toBeGreaterThan(500);
  expect(drains.filter((cycles) => cycles > 0).length).toBeGreaterThan(20);
  expect(Math.max(...drains)).toBeLessThan(100);
});

test('the form that a run switches to has the timing of the source', async () => {
  const [plain, switched] = [
    await boot(await core('c4_fwd'), image('checks')),
    await boot(await core('c4_fwd'), image('checks'), { collapse: true }),
  ];
  expect(switchForm(switched, { collapse: false })).toBe(0);
  for (const sim of [plain, switched]) sim.run();
  expect(switched.cycle).toBe(plain.cycle);
});

test('a checkpoint goes from a collapsed run to either form, and one with a full pipeline is refused by it', async () => {
  const cwd = tempFolder();
  const run = (options: string) =>
    sluice(['run', join(FLUID, 'c4_fwd.prp'), '--elf', image('mixed'), '--json', ...options.split(' ')], {
      cwd,
    });
  const whole = JSON.parse((await run('--collapse')).stdout);
  const first = JSON.parse((await run('--collapse --cycles 5000 --save fast')).stdout);
  const same = JSON.parse((await run('--collapse --restore fast')).stdout);
  expect([first.output + same.output, same.cycles]).toEqual([whole.output, whole.cycles]);

  await run('--restore fast --cycles 1000 --save full');
  const refused = await run('--collapse --restore full');
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining('no room for them')]);
  const switched = await run('--restore full --switch-at 0');
  expect(JSON.parse(switched.stdout)).toMatchObject({ passed: true, stop: 'finish', cycleAccurate: false });
  expect(switched.stderr).toMatch(/collapsed after cycle 6,0\d\d/);
});

describe('sampling', () => {
  test('estimates the CPI and the IPC of a full run within 2%, however the run is cut up', async () => {
    const full = await boot(await core('c4_fwd'), image('mixed'));
    full.run();
    const cpi = full.cycle / Number(full.peek('core.execute.instret'));

    const estimates = [];
    for (const [ratio, cycles] of [
      [undefined, undefined],
      [['core.execute.instret', 'cycles'], 777],
    ] as const) {
      const sim = await boot(await core('c4_fwd'), image('mixed'), { collapse: true });
      const sampler = sample(sim, { ratio, period: 1000, warmup: 20, window: 100 });
      while (sampler.run({ cycles }) === 'cycles');
      expect(sim.failures).toEqual([]);
      expect(sim.cycle).toBeLessThan(0.85 * full.cycle);
      estimates.push(sampler.estimate()!);
    }
    expect(Math.abs(estimates[0].ratio - cpi)).toBeLessThan(Math.min(0.02 * cpi, estimates[0].margin));
    expect(estimates[1].ratio).toBeCloseTo(1 / estimates[0].ratio, 10);
  });

  test('gives intervals that hold the truth 95 times in 100', () => {
    let state = 1;
    const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
    let hits = 0;
    for (let trial = 0; trial < 2000; trial++) {
      const samples = Array.from({ length: 10 }, () => {
        const work = 500 + 1000 * random();
        return { numerator: work * (1 + random() + random()), denominator: work, work, weight: 1e5 };
      });
      const { ratio, margin } = estimateRatio(samples)!;
      hits += Number(Math.abs(ratio - 2) <= margin);
    }
    expect(Math.abs(hits / 2000 - 0.95)).toBeLessThan(0.015);
    expect([5, 10, 120].map((degrees) => studentQuantile(degrees).toFixed(2))).toEqual([
      '2.57',
      '2.23',
      '1.98',
    ]);
  });

  test.each([
    [
      '--sample-period 2000 --sample-window 200',
      0,
      /cycles \/ core.execute.instret = 1\.\d{3} \+\/- 0\.\d{3} with 95% confidence, from 4\d windows\n/,
    ],
    ['--sample-period 500', 2, /a period of 500 cycles must hold/],
    ['--sample-ratio cycles', 2, /Expected two counters/],
    ['--sample --switch-at 5', 2, /takes no --switch-at/],
  ])('from the command line, with %s', async (options, expected, message) => {
    const { status, stderr } = await sluice([
      'run',
      join(FLUID, 'c4_fwd.prp'),
      '--elf',
      image('mixed'),
      ...options.split(' '),
    ]);
    expect([status, stderr]).toEqual([expected, expect.stringMatching(message)]);
  });
});
