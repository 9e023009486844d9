// What lockstep accepts and what it refuses, on a port that the tests drive themselves.

import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { load } from '../../src/index.js';
import { lockstep, type LockstepOptions } from '../../src/riscv/lockstep/index.js';
import { writeElf } from '../../src/riscv/write-elf.js';
import { tempFolder } from '../support/oracles.js';

const DESIGN = fileURLToPath(new URL('designs/puppet.v', import.meta.url));

// The words are GNU as's.
const LI_A0_256 = 0x1000_0513;
const ADDI_A1_A0_1 = 0x0015_0593;
const SH_A0_2_A0 = 0x00a5_1123;
const SW_A1_0_A0 = 0x00b5_2023;
const LW_A2_0_A0 = 0x0005_2603;
const LW_A2_1_A0 = 0x0015_2603;
const LHU_A2_2_A0 = 0x0025_5603;
const BNEZ_A0_8 = 0x0005_1463;
const MUL_A2_A0_A0 = 0x02a5_0633;
const CSRW_MTVEC_A0 = 0x3055_1073;
const CSRR_A2_MEPC = 0x3410_2673;
const RDCYCLE_A0 = 0xc000_2573;
const ECALL = 0x0000_0073;
const MRET = 0x3020_0073;
const NOP = 0x0000_0013;

/** Fields of the port. Those left out are 0, but for the pc, the next pc and the order, which follow on. */
type Step = Readonly<Record<string, number>>;

const open = (top: string, parameters = {}) =>
  load(DESIGN, { top, parameters, clock: 'clk', backend: 'interp', onWarning: () => {} });

function programOf(words: readonly number[]): string {
  const bytes = Buffer.from(Uint32Array.from(words).buffer);
  const elf = writeElf({ xlen: 32, base: 0n, bytes, codeBytes: bytes.length, symbols: { _start: 0 } });
  return join(tempFolder({ 'a.elf': elf }), 'a.elf');
}

async function play(steps: readonly Step[], options: LockstepOptions = {}, lanes = 1) {
  const sim = await open('puppet', { NRET: lanes });
  const check = lockstep(sim, options);
  let next = 0;
  const full = steps.map((step, order): Step => {
    const pc_rdata = step.pc_rdata ?? next;
    return { valid: 1, order, ...step, pc_rdata, pc_wdata: (next = step.pc_wdata ?? pc_rdata + 4) };
  });
  for (let at = 0; at < full.length; at += lanes) {
    for (const { name, width } of sim.inputs.slice(1)) {
      const parts = full.slice(at, at + lanes).map((step) => BigInt(step[name.slice('rvfi_'.length)] ?? 0));
      sim.poke(
        name,
        parts.reduceRight((above, part) => (above << BigInt(width / lanes)) | part),
      );
    }
    sim.step();
  }
  expect(sim.failures).toEqual(check.mismatch ? [`error: ${check.mismatch.message}`] : []);
  return check;
}

const li: Step = { insn: LI_A0_256, rd_addr: 10, rd_wdata: 256 };
const addi: Step = { insn: ADDI_A1_A0_1, rd_addr: 11, rd_wdata: 257 };
const sh: Step = { insn: SH_A0_2_A0, mem_addr: 258, mem_wmask: 3, mem_wdata: 256 };
const lhu = (rd_wdata: number): Step => ({ insn: LHU_A2_2_A0, rd_addr: 12, rd_wdata });
const mepc = (rd_wdata: number): Step => ({ insn: CSRR_A2_MEPC, rd_addr: 12, rd_wdata });
const trapping: Step[] = [li, { insn: CSRW_MTVEC_A0 }, { insn: ECALL, trap: 1, pc_wdata: 256 }];

test.each<[string, Step[], trusted: number, LockstepOptions?]>([
  ['a store at its own address', [li, sh, lhu(256)], 0],
  [
    'a store in the lanes of a word',
    [li, { ...sh, mem_addr: 256, mem_wmask: 12, mem_wdata: 0x0100_abcd }],
    0,
  ],
  ["a store in lanes, with the byte's address", [li, { ...sh, mem_wmask: 12, mem_wdata: 0x0100_0000 }], 0],
  ['any value of a counter', [{ insn: RDCYCLE_A0, rd_addr: 10, rd_wdata: 256 }, addi], 1],
  ['any value from memory that it does not know', [li, lhu(1), lhu(2)], 2],
  ['any value from a device', [li, sh, lhu(7)], 1, { devices: [[259, 300]] }],
  ['a trap on a misaligned access', [li, { insn: LW_A2_1_A0, trap: 1 }], 1],
  ['a trap and its return', [...trapping, mepc(8), { insn: MRET, pc_wdata: 8 }, li], 0],
  ['an interrupt', [li, { ...mepc(4), pc_rdata: 0x40, intr: 1 }], 0],
  ['a trap on M in a core without it', [li, { insn: MUL_A2_A0_A0, trap: 1 }], 0, { isa: 'rv32i' }],
  ['reports out of order', [li, { ...lhu(256), order: 2, pc_rdata: 8 }, { ...sh, order: 1, pc_rdata: 4 }], 0],
  [
    'an order that wraps',
    [
      { ...li, order: 255 },
      { ...addi, order: 0 },
    ],
    0,
  ],
])('accepts %s', async (_, steps, trusted, options) => {
  expect(await play(steps, options)).toMatchObject({ mismatch: undefined, retired: steps.length, trusted });
});

test.each<[string, Step[], LockstepOptions?]>([
  ['wrote 0x00000102 to a1, but should write 0x00000101', [li, { ...addi, rd_wdata: 258 }]],
  ['wrote a2, but should write a1', [li, { ...addi, rd_addr: 12 }]],
  ['wrote no register, but should write a1', [li, { insn: ADDI_A1_A0_1 }]],
  ['wrote a0, but should write no register', [li, { ...sh, rd_addr: 10 }]],
  ['read 0x00000005 from a0, which holds 0x00000100', [li, { ...addi, rs1_addr: 10, rs1_rdata: 5 }]],
  ['wrote 0x00000101 to a1, but should write 0x00000006', [{ ...addi, rs1_addr: 10, rs1_rdata: 5 }]],
  ['stored 0x0101 at 0x102, but should store 0x0100 at 0x102', [li, { ...sh, mem_wdata: 257 }]],
  ['stored 0x0100 at 0x104, but should store 0x0100 at 0x102', [li, { ...sh, mem_addr: 260 }]],
  ['stored 0x00 at 0x102, but should store 0x0100 at 0x102', [li, { ...sh, mem_wmask: 1 }]],
  ['stored nothing, but should store 0x0100 at 0x102', [li, { insn: SH_A0_2_A0 }]],
  ['stored 0x00 at 0x0, but should store nothing', [{ ...li, mem_wmask: 1 }]],
  ['It loads from 0x102. If that is a device', [li, sh, lhu(7)]],
  ['its pc is 0x8, but should be 0x4', [li, { ...addi, pc_rdata: 8 }]],
  ['went on to 0x8, but should go to 0xc', [li, { insn: BNEZ_A0_8 }]],
  ['its pc is 0x8, but should be 0xc', [li, { insn: BNEZ_A0_8 }, li], { signals: { pc_wdata: '' } }],
  ['did not trap, but should', [{ insn: ECALL }]],
  ['is compressed, and so not in RV32IM', [{ insn: 0x4505, rd_addr: 10 }]],
  ['is no instruction of RV32I,', [li, { insn: MUL_A2_A0_A0, rd_addr: 12 }], { isa: 'rv32i' }],
  ['its pc is 0x40, but should be 0x100', [...trapping, { ...li, pc_rdata: 0x40, intr: 1 }]],
  ['wrote 0x0000000c to a2, but should write 0x00000008', [...trapping, mepc(12)]],
  ['its order is 0, but 1 is due', [li, { ...addi, order: 0 }]],
  // What an unknown register held shows when it is stored, and must come back.
  [
    'wrote 0x00000008 to a2, but should write 0x00000007',
    [
      li,
      { insn: SW_A1_0_A0, mem_addr: 256, mem_wmask: 15, mem_wdata: 7 },
      { insn: LW_A2_0_A0, rd_addr: 12, rd_wdata: 8 },
    ],
  ],
])('says: %s', async (problem, steps, options) => {
  const { mismatch } = await play([...steps, { insn: NOP }], options);
  expect(mismatch).toMatchObject({ instruction: steps.length, message: expect.stringContaining(problem) });
});

test('a stale operand is blamed only if it explains the result', async () => {
  const before: Step = { insn: RDCYCLE_A0, rd_addr: 10, rd_wdata: 64 };
  const hint = 'fits the value that a0 had before it was written';
  expect((await play([before, li, { ...addi, rd_wdata: 65 }])).mismatch?.message).toContain(
    `${hint} 1 instruction`,
  );
  expect((await play([before, li, { ...addi, rd_wdata: 66 }])).mismatch?.message).not.toContain(hint);
  expect((await play([before, li, sh, lhu(7)])).mismatch?.message).not.toContain(hint);
});

test('with the program, it checks what is fetched and that nothing traps without cause', async () => {
  const elf = programOf([LI_A0_256, ADDI_A1_A0_1]);
  expect((await play([li, li], { elf })).mismatch?.message).toContain(
    'at 0x4 <_start+0x4>: it was fetched as 0x10000513, but memory holds 0x00150593',
  );
  expect((await play([{ ...li, trap: 1 }], { elf })).mismatch?.message).toContain('trapped, but should not');
});

test('a port with no trap may report an instruction that traps, or leave it out', async () => {
  const options = { elf: programOf([LI_A0_256, CSRW_MTVEC_A0, ECALL]), signals: { trap: '' } };
  expect(await play([...trapping, mepc(8)], options)).toMatchObject({ mismatch: undefined, retired: 4 });
  const silent = [...trapping.slice(0, 2), { ...mepc(8), pc_rdata: 256 }];
  expect(await play(silent, options)).toMatchObject({ mismatch: undefined, retired: 3, trusted: 0 });
});

test('with no trap on the port and no known handler, a core that just goes on has not trapped', async () => {
  const options = { elf: programOf([NOP, ECALL, NOP]), signals: { trap: '' } };
  const [nop, after] = [{ insn: NOP }, { insn: NOP, pc_rdata: 8 }];
  for (const steps of [
    [nop, { insn: ECALL }, after],
    [nop, after],
  ])
    expect((await play(steps, options)).mismatch?.message).toContain('at 0x4 should have trapped');
});

test('instructions after a gap in the order count as unchecked', async () => {
  const steps = [li, { ...addi, order: 2 }, { ...addi, order: 3 }];
  expect(await play(steps)).toMatchObject({ mismatch: undefined, retired: 1, unchecked: 2 });
});

test('an instruction that is shown for two cycles counts once', async () => {
  const steps = [li, { ...li, order: 0, pc_rdata: 0 }, { ...addi, order: 1 }];
  expect(await play(steps)).toMatchObject({ mismatch: undefined, retired: 2 });
});

test('what counts is what the port shows at the edge, after any poke', async () => {
  const sim = await open('puppet');
  const check = lockstep(sim, { signals: { order: '', pc_wdata: '' } });
  sim.poke('rvfi_insn', NOP);
  for (const pc of [0, 4, 8]) {
    // After the cycle the port still shows the instruction, which must not count again.
    sim.poke('rvfi_pc_rdata', pc);
    sim.poke('rvfi_valid', 1);
    sim.step();
    sim.poke('rvfi_valid', 0);
    sim.step(pc);
  }
  expect(check).toMatchObject({ retired: 3, mismatch: undefined });
});

test('two instructions may retire in a cycle', async () => {
  const { mismatch } = await play([li, addi, sh, lhu(3)], {}, 2);
  expect(mismatch).toMatchObject({ instruction: 4, cycle: 2, pc: 12n });
});

describe('finding the port', () => {
  const signals = {
    valid: 'done & !stall',
    pc_rdata: 'pc',
    rd_addr: 'result[36:32] & writes',
    rd_wdata: 'result[31:0]',
  };

  test('signals of any names stand for RVFI, sliced and gated', async () => {
    const sim = await open('other_names');
    const check = lockstep(sim, { signals, elf: programOf([LI_A0_256, NOP, ADDI_A1_A0_1]) });
    sim.poke('done', 1);
    for (const [stall, pc, writes, result] of [
      [1, 0, 1, 0x0a_0000_0000],
      [0, 0, 1, 0x0a_0000_0100],
      [0, 4, 0, 0x0a_0000_0100],
      [0, 8, 1, 0x0b_0000_0100],
    ]) {
      for (const [name, value] of Object.entries({ stall, pc, writes, result })) sim.poke(name, value);
      sim.step();
    }
    expect(check).toMatchObject({ retired: 2, checksStores: false, mismatch: { pc: 8n } });
  });

  test('a scope picks one of several cores', async () => {
    expect(lockstep(await open('pair'), { scope: 'pair.right' }).port).toBe('right.rvfi_valid');
  });

  test.each<[string, LockstepOptions, string]>([
    ['pair', {}, 'several instances have a retirement port: left, right'],
    ['pair', { scope: 'middle' }, "'middle' has no signal rvfi_valid"],
    ['other_names', {}, 'only with -D RISCV_FORMAL'],
    ['other_names', { signals: { valid: 'done' } }, 'lacks pc_rdata, rd_addr, rd_wdata'],
    ['other_names', { signals }, 'no insn, so lockstep needs the program'],
    ['other_names', { signals: { ...signals, mem_addr: 'pc' } }, 'lacks mem_wmask, mem_wdata'],
    ['other_names', { signals: { ...signals, rd_wdata: 'result' } }, 'width of 37, but needs 32 or 64 bits'],
    ['other_names', { signals: { ...signals, rd_addr: 'result[40:36]' } }, 'outside the bits'],
    ['other_names', { signals: { ...signals, valid: 'don' } }, "no signal 'don'; did you mean 'done'?"],
    ['puppet', { signals: { rvfi_trap: '' } as object }, "no field 'rvfi_trap'; did you mean 'trap'?"],
    ['puppet', { isa: 'rv64i' }, 'the retirement port has 32-bit values'],
    ['puppet', { devices: [[2, 1]] }, 'a first and a last address, in that order'],
  ])('%s with %j is refused', async (top, options, message) => {
    const sim = await open(top);
    expect(() => lockstep(sim, options)).toThrow(message);
  });
});
