// Pyrope designs, through emitted Verilog, match under Verilator after every cycle.

import { describe, expect, test } from 'vitest';
import { compare } from '../../src/compare/index.js';
import type { Scenario } from '../../src/run/scenario.js';
import { ROOT } from '../support/command.js';
import { lacks } from '../support/oracles.js';

const eachCycle = (file: string, scenario: Partial<Scenario> = {}) =>
  compare({ files: [ROOT + file], options: {}, ...scenario }, { eachCycle: true });

describe.skipIf(lacks('verilator'))('compared after each cycle', () => {
  test('a register that differs for one cycle is found, after an equal reset', async () => {
    const reset = { levels: new Map([['rst_n', 0n]]), cycles: 2 };
    const { differences } = await eachCycle('test/compare/designs/glitch.v', {
      cycles: 20,
      reset,
      options: { clock: 'clk' },
    });
    expect(differences).toEqual(['the registers, first after cycle 5']);
  });

  test('a mixed pipe takes its tokens and comes to rest alike', async () => {
    const tokens = new Map([['wire', [2n ** 79n, 2n, 4n, 6n, 8n]]]);
    const { differences, verilator } = await eachCycle('test/compare/designs/tokens.prp', { tokens });
    expect(differences).toEqual([]);
    expect(String(verilator.result.output)).toBe(
      [0n, 1n, 3n, 6n, 10n].map((n) => `process=${2n ** 78n + n}\n`).join(''),
    );
    expect(verilator.result.stop).toBe('idle');
  });

  test('a fluid core passes its instruction tests alike', async () => {
    const { differences, registers, verilator } = await eachCycle('testbenches/fluid/c5_fwd.prp', {
      options: { parameters: { XLEN: 64, TRACE: 1 } },
      elf: { path: `${ROOT}testbenches/fluid/images/rv64i/checks.elf` },
    });
    expect(differences).toEqual([]);
    expect(registers).toBeGreaterThan(10);
    expect(verilator.result).toMatchObject({ stop: 'finish', failed: false });
  });

  test('a 2x2 mesh runs its program alike', async () => {
    const options = { parameters: { WIDTH: 2, HEIGHT: 2 } };
    const { differences, registers, verilator } = await eachCycle('testbenches/mesh/mesh.prp', { options });
    expect(differences).toEqual([]);
    expect(registers).toBeGreaterThan(40);
    expect(verilator.result).toMatchObject({ stop: 'finish', failed: false });
  });
});
