// The core's testbench: an ordinary vitest file.

import { fileURLToPath } from 'node:url';
import { load, loadElf } from 'sluice-sim';
import { describe, expect, test } from 'vitest';

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

/** The system with a program in its RAM, and what that has printed so far. */
async function boot(image: string) {
  let printed = '';
  const sim = await load(here('rtl/soc.v'), {
    libraryDirs: [here('rtl')],
    includeDirs: [here('rtl')],
    onOutput: (bytes) => (printed += bytes.toString()),
  });
  const { symbols } = loadElf(sim, here(`images/${image}.elf`));
  return { sim, symbols, printed: () => printed };
}

describe('the self-checking programs', () => {
  test.each(['alu', 'branches', 'loads_stores', 'multiply_divide', 'hazards', 'system'])(
    '%s passes',
    async (name) => {
      const { sim } = await boot(`checks/${name}`);
      expect(sim.run({ cycles: 10_000 })).toBe('finish');
      expect(sim.failures).toEqual([]);
    },
  );

  test('notice a fault in the hardware', async () => {
    const { sim } = await boot('checks/multiply_divide');
    sim.poke('core.product', 0); // a poked net holds its value
    sim.run({ cycles: 10_000 });
    // The exit code is the source line of the first check.
    expect(sim.failures).toEqual([expect.stringContaining('exited with code 5')]);
  });
});

// The cycle counts are Verilator's.
test.each([
  ['hello', 'Hello from a five-stage RV32IM core!\n', 5_575_600],
  ['control', 'ways to place 9 queens: 352\n', 8_027_314],
  ['memory', 'primes below 100000: 9592\n', 9_142_597],
  ['arithmetic', 'sum of 280 digits of pi: 1265\n', 8_855_089],
])('%s prints its results and passes', async (name, line, cycles) => {
  const { sim, printed } = await boot(name);
  expect(sim.run({ cycles: 20_000_000 })).toBe('finish');
  expect(printed()).toContain(line);
  expect(sim.failures).toEqual([]);
  expect(sim.cycle).toBe(cycles);
});

test('main is called with the stack pointer at the end of the RAM', async () => {
  const { sim, symbols } = await boot('hello');
  expect(sim.run({ until: { signal: 'retire_pc', equals: symbols.get('main')! }, cycles: 100 })).toBe(
    'until',
  );
  expect(sim.peek('core.registers.x[2]')).toBe(0x8004_0000n);
});

test('a device sees as many instructions retire as the core counts', async () => {
  const { sim } = await boot('checks/hazards');
  let retired = 0n;
  sim.attach({ when: 'retire', onCycle: () => retired++ });
  sim.step(500);
  // The device runs ahead of the edge at which the counter follows.
  expect(retired - sim.peek('retire')).toBe(sim.peek('core.csrs.instret'));
  expect(retired).toBeGreaterThan(100n);
});
