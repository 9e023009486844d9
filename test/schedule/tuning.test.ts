// The second tier, and the switches for optimizations. The interpreter gives the expected values.

import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { emit } from '../../src/api/emit.js';
import { readDesign } from '../../src/api/read.js';
import { sessionOf } from '../../src/api/simulation.js';
import { printKernel } from '../../src/backend/js/print.js';
import { load } from '../../src/index.js';
import { capture } from '../../src/state/capture.js';
import { restore } from '../../src/state/restore.js';
import { Dice } from '../../src/support/dice.js';
import { OPTIMIZATIONS } from '../../src/support/optimizations.js';
import { loadTuning, tunedKernels } from './tuning.js';

const path = (name: string) => fileURLToPath(new URL(`tuned/${name}.v`, import.meta.url));
const read = (name: string) => readDesign(path(name), { onWarning: () => {} });

/** Long runs, between which an input, a register or a word of a memory changes. */
async function sums(
  name: string,
  pokable: Record<string, number>,
  backend: 'wasm' | 'js' | 'interp',
  disable: string[],
) {
  const sim = loadTuning(await read(name), { backend, disable }, 150);
  const dice = new Dice(5);
  if (name === 'rare') sim.poke('rst_n', 1);
  return dice.some(12, 12, () => {
    sim.step(dice.between(1, 250));
    const [signal, width] = dice.pick(Object.entries(pokable));
    sim.poke(signal, dice.bits(width));
    return sim.peek('sum');
  });
}

describe.each<[string, Record<string, number>]>([
  [
    'rare',
    { mode: 4, 'lanes[1].lane.table_[1]': 32, 'lanes[0].lane.trapped': 1, 'lanes[2].lane.scaled': 32 },
  ],
  ['bursts', { salt: 32, 'first.step[3].out': 32, y: 32 }],
  ['settings', { setting: 32, cube: 32 }],
  ['lanes', { salt: 32, 'word[3].value': 32 }],
])('%s', (name, pokable) => {
  const expected = sums(name, pokable, 'interp', []);

  test.each(['wasm', 'js'] as const)('runs tuned on %s as in the interpreter', async (backend) => {
    for (const disable of [[], ['inline']])
      expect(await sums(name, pokable, backend, disable)).toEqual(await expected);
  });

  test('runs the same with any one optimization off, and with all', async () => {
    for (const off of [...OPTIMIZATIONS, 'all'])
      expect(await sums(name, pokable, 'wasm', [off]), off).toEqual(await expected);
  });
});

test("a stage leaves its mode when its parent's general code runs it", async () => {
  const sum = async (backend: 'wasm' | 'interp') => {
    const sim = loadTuning(await read('nested'), { backend, disable: ['inline'] }, 100);
    sim.step(1000);
    return sim.peek('sum');
  };
  expect(await sum('wasm')).toBe(await sum('interp'));
});

test('a restored stage is in no mode, since the tuned code of another thread may have left it in one', async () => {
  const sim = loadTuning(await read('nested'), { disable: ['inline'] }, 100);
  const session = sessionOf(sim);
  const modes = () => {
    const { model, state } = session.build.machine;
    return [...model.layout.instances.values()].map(({ offset }) => state.limbs[offset]);
  };
  sim.step(300);
  for (let tries = 0; tries < 20 && modes().includes(0); tries++) sim.step(10);
  expect(modes()).not.toContain(0);
  restore(session, capture(session));
  expect(modes()).toEqual([0, 0]);
});

test.each(['wasm', 'js'] as const)(
  'a tuned loop on %s stops for its own condition and for a later one',
  async (backend) => {
    const sim = loadTuning(await read('nested'), { backend }, 100);
    for (const count of [900, 1500, 900]) {
      expect(sim.run({ until: { signal: 'count', equals: count }, cycles: 70_000 })).toBe('until');
      expect(sim.cycle % 2 ** 16).toBe(count);
    }
  },
);

describe('tuned code', () => {
  const tunedText = async (name: string, disable: string[], wanted: RegExp) => {
    const sim = loadTuning(await read(name), { backend: 'js', disable }, 1000);
    const kernels = tunedKernels(() => sim.step(1200));
    const { functions } = kernels[0];
    return printKernel({ ...kernels[0], functions: functions.filter(({ name }) => wanted.test(name)) });
  };

  test('leaves out logic on frozen state', async () => {
    // With nothing to gain, the tuned update is a call of the general one.
    const multiplies = /imul\(|\bupdate\(\)/;
    expect(await tunedText('settings', [], /tuned$/)).not.toMatch(multiplies);
    expect(await tunedText('settings', ['idle'], /tuned$/)).toMatch(multiplies);
  });

  test('gives each idle pipeline a flag of its own, which is set on entry', async () => {
    const flags = (text: string) =>
      /= T\[\d+\];((\s+T\[\d+\] = 1;)*)\s+\}/.exec(text)?.[1].match(/;/g)?.length ?? 0;
    const entry = /(tuned|mode0)_enter$/;
    expect(flags(await tunedText('bursts', [], entry))).toBe(3);
    expect(flags(await tunedText('bursts', ['idle'], entry))).toBe(0);
  });
});

describe('the first tier', () => {
  const code = async (name: string, disable: string[]) =>
    String(await emit('js', [path(name)], { disable, onWarning: () => {} }));
  const count = (text: string, pattern: RegExp) => text.match(pattern)?.length ?? 0;

  test('recovers switches', async () => {
    expect(count(await code('lanes', []), /=== \d/g)).toBe(0);
    expect(count(await code('lanes', ['switches']), /=== \d/g)).toBeGreaterThan(10);
  });

  test('merges bits into words', async () => {
    expect(count(await code('lanes', []), />>>/g)).toBeLessThan(10);
    expect(count(await code('lanes', ['words']), />>>/g)).toBeGreaterThan(60);
  });

  test('writes a pipeline from its end, without shadow copies', async () => {
    const copies = /v\d+ = (S\[\d+\]);(\s+v[^;]*;)*\s+\1 =/g;
    expect(count(await code('bursts', []), copies)).toBeLessThan(
      count(await code('bursts', ['order']), copies) / 4,
    );
  });

  test('copies neighbouring limbs together', async () => {
    const size = async (disable: string[]) =>
      (await emit('wasm', [path('lanes')], { disable, onWarning: () => {} })).length;
    expect(await size([])).toBeLessThan(await size(['simd']));
  });
});

test('an unknown optimization is refused, with the names of the others', async () => {
  await expect(load(path('lanes'), { disable: ['fast'] })).rejects.toThrow(/one of inline, .*not 'fast'/);
});
