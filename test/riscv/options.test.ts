// Scripts run with no type check, so each public function looks at its options itself.

import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { load, loadElf, lockstep, randomProgram, sample, type Simulation } from '../../src/index.js';

const DESIGN = fileURLToPath(new URL('designs/puppet.v', import.meta.url));

const CALLS = {
  loadElf: (sim: Simulation, options: object) => loadElf(sim, 'a.elf', options),
  randomProgram: (_: Simulation, options: object) => randomProgram(options),
  lockstep,
  sample,
};

test.each<[keyof typeof CALLS, object, string]>([
  ['loadElf', { memroy: 'ram' }, "no option 'memroy'; did you mean 'memory'?"],
  ['loadElf', { base: '0x80' }, 'must be a number or a bigint'],
  ['randomProgram', { lenght: 5 }, "no option 'lenght'"],
  ['lockstep', { device: [] }, "did you mean 'devices'?"],
  ['lockstep', { devices: [0, 255] }, 'a device of lockstep must be a list'],
  ['lockstep', { signals: { trap: false } }, "the signal for 'trap' must be a string"],
  ['sample', { windows: 5 }, "did you mean 'window'?"],
  ['sample', { ratio: ['cycles'] }, 'a numerator and a denominator'],
])('%s refuses %j', async (call, options, message) => {
  const sim = await load(DESIGN, { top: 'puppet', clock: 'clk', backend: 'interp', onWarning: () => {} });
  expect(() => CALLS[call](sim, options)).toThrow(message);
});
