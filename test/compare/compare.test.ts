import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ROOT, sluice, spawnSluice } from '../support/command.js';
import { lacks, tempFolder } from '../support/oracles.js';

const design = (name) => `${ROOT}test/compare/designs/${name}`;

describe.skipIf(lacks('verilator'))('sluice compare', () => {
  test('finds the core equal on a program that prints through tohost', async () => {
    const { status, stdout } = await sluice([
      ...['compare', '-F', 'testbenches/rv32/soc.f', '--elf', 'testbenches/rv32/images/hello.elf'],
      ...['--cycles', '5000', '--rounds', '2'],
    ]);
    expect(stdout).toMatch(/^equal: [1-9]\d+ bytes of output, 5,000 cycles, 2 output ports\n/);
    expect(stdout).toMatch(/Sluice +Verilator[^]*^build .*x$[^]*^speed .*Hz .*Hz$/m);
    expect(status).toBe(0);
  });

  test('passes inputs and options to both, and sees both fail alike', async () => {
    const cwd = tempFolder({ 'a folder/odd ports.sv': readFileSync(design('odd_ports.sv')) });
    const inputs = ['--reset', 'rst_n=0', '--reset-cycles', '2', '--set', 'a+b=0x8000000000000000000000005'];
    const options = ['-GLAST=6', '-DFACTOR=3', '+seed=9', '--json'];
    const { status, stdout } = await sluice(['compare', 'a folder/odd ports.sv', ...inputs, ...options], {
      cwd,
    });
    const side = { passed: false, stop: 'finish', cycles: 7 };
    expect(JSON.parse(stdout)).toMatchObject({ differences: [], sluice: side, verilator: side });
    expect(status).toBe(1);
  });

  test('shows where a design with its own clock first differs', async () => {
    const { status, stdout } = await sluice([
      'compare',
      design('own_clock.v'),
      '+differ',
      '--elf',
      'testbenches/rv32/images/hello.elf',
    ]);
    expect(stdout.split('\n').slice(0, 7)).toEqual([
      'DIFFERENT',
      'the output, at line 2, column 1',
      '  Sluice:    (nothing more)',
      '  Verilator: "only here\\n"',
      'the number of cycles',
      '  Sluice:    7',
      '  Verilator: 9',
    ]);
    expect(status).toBe(1);
  });
});

test('without Verilator, sluice compare says how to get it', async () => {
  const { status, stderr } = await spawnSluice(['compare', design('own_clock.v')], {
    env: { PATH: tempFolder() },
  });
  expect(stderr).toContain('apt install verilator');
  expect(status).toBe(2);
});
