// Lockstep on the example cores, as they are and with planted faults.

import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  fork,
  load,
  loadElf,
  lockstep,
  randomProgram,
  recordHistory,
  type RandomProgramOptions,
  type Simulation,
} from '../../src/index.js';
import { ROOT } from '../support/command.js';
import { tempFolder } from '../support/oracles.js';

type Fault = readonly [file: string, right: string, wrong: string];

/** The folder of an example, or of a copy of it with a fault. */
function sources(example: string, fault?: Fault): string {
  if (!fault) return `${ROOT}testbenches/${example}`;
  const [file, right, wrong] = fault;
  const folder = tempFolder();
  cpSync(`${ROOT}testbenches/${example}`, folder, { recursive: true });
  const text = readFileSync(join(folder, file), 'utf8');
  expect(text).toContain(right);
  writeFileSync(join(folder, file), text.replace(right, wrong));
  return folder;
}

function verilogCore(fault?: Fault): Promise<Simulation> {
  const rtl = join(sources('rv32', fault), 'rtl');
  return load(join(rtl, 'soc.v'), {
    libraryDirs: [rtl],
    includeDirs: [rtl],
    defines: { RISCV_FORMAL: '' },
    onWarning: () => {},
  });
}

function fluidCore(name: string, XLEN: number, fault?: Fault): Promise<Simulation> {
  return load(join(sources('fluid', fault), `${name}.prp`), { parameters: { XLEN }, onWarning: () => {} });
}

const programFile = (options: RandomProgramOptions): string =>
  join(tempFolder({ 'random.elf': randomProgram(options) }), 'random.elf');

/** Also lists what the port shows of each instruction, without the help of lockstep. */
function run(sim: Simulation, elf: string) {
  loadElf(sim, elf);
  const check = lockstep(sim, { elf });
  const fields = ['pc_rdata', 'rd_addr', 'rd_wdata', 'mem_wmask', 'mem_addr', 'mem_wdata'].map((field) =>
    sim.signal(check.port.replace(/valid$/, field)),
  );
  const shown: string[] = [];
  sim.attach({
    when: check.port,
    onCycle(): void {
      const [pc, rd, value, mask, address, data] = fields.map((field) => field.getBig());
      const bytes = [...mask.toString(2)]
        .reverse()
        .map((bit, at) => bit === '1' && (data >> BigInt(8 * at)) & 255n);
      shown.push([pc, rd, value, mask && [address, bytes]].join());
    },
  });
  expect(sim.run({ cycles: 100_000 })).toBe('finish');
  return { check, shown, failures: sim.failures };
}

describe('the Verilog core', () => {
  test('agrees on traps and CSRs', async () => {
    const { check, failures } = run(await verilogCore(), `${ROOT}testbenches/rv32/images/checks/system.elf`);
    expect(failures).toEqual([]);
    expect(check.retired).toBeGreaterThan(400);
    expect(check.trusted).toBeLessThan(0.1 * check.retired);
  });

  test('agrees on a random program, and a fault in forwarding is caught where it first shows', async () => {
    const elf = programFile({ seed: 1, misaligned: true });
    const good = run(await verilogCore(), elf);
    expect(good.failures).toEqual([]);
    expect(good.check).toMatchObject({ retired: good.shown.length, trusted: 0 });
    expect(good.shown.length).toBeGreaterThan(1500);

    const bad = run(await verilogCore(['rtl/core.v', 'e_rs2 == w_rd ? w_result : ', '']), elf);
    const first = bad.shown.findIndex((line, index) => line !== good.shown[index]);
    expect(bad.check.mismatch?.instruction).toBe(first + 1);
    expect(bad.failures).toEqual([expect.stringMatching(/had before it was written 2 instructions earlier/)]);
  });

  test('with a fault, fails a random program even without lockstep', async () => {
    const sim = await verilogCore(['rtl/core.v', 'e_rs2 == w_rd ? w_result : ', '']);
    loadElf(sim, programFile({ seed: 1 }));
    sim.run({ cycles: 100_000 });
    expect(sim.failures).toEqual([expect.stringContaining('exited with code 1')]);
  });
});

describe('a fluid core', () => {
  test('agrees on a random program, and forwarding from a wrong path is caught where it first shows', async () => {
    const elf = programFile({ seed: 2, isa: 'rv64i', misaligned: true });
    const good = run(await fluidCore('c6_fwd', 64), elf);
    expect(good.failures).toEqual([]);
    expect(good.check).toMatchObject({ retired: good.shown.length, trusted: 0 });

    const fault: Fault = ['rtl/decode.prp', 'if fetched.epoch != @epoch { @forwardable = 0 }', ''];
    const bad = run(await fluidCore('c6_fwd', 64, fault), elf);
    const first = bad.shown.findIndex((line, index) => line !== good.shown[index]);
    expect(bad.check.mismatch?.instruction).toBe(first + 1);
  });
});

describe('the model is part of the state', () => {
  test('a fork and a history go on with it', async () => {
    const sim = await verilogCore();
    const elf = programFile({ seed: 4, length: 300 });
    loadElf(sim, elf);
    const check = lockstep(sim, { elf });
    const history = recordHistory(sim, { checkpointEvery: 100 });
    sim.step(250);
    const { retired } = check;

    const copy = fork(sim);
    copy.poke('core.e_result', 0x1234);
    copy.step(50);
    expect(copy.failures).toEqual([expect.stringMatching(/lockstep mismatch in instruction 1\d\d,/)]);

    expect(sim.run({ cycles: 100_000 })).toBe('finish');
    const total = check.retired;
    history.goTo(250);
    expect(check.retired).toBe(retired);
    sim.run({ cycles: 100_000 });
    expect(check).toMatchObject({ retired: total, trusted: 0, mismatch: undefined });
  });
});
