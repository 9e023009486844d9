// The reference model against qemu-user, and the disassembler against GNU objdump.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { disassemble } from '../../src/riscv/model/disassemble.js';
import { decoderFor, encode } from '../../src/riscv/model/encoding.js';
import { Hart } from '../../src/riscv/model/hart.js';
import { KnownMemory } from '../../src/riscv/model/memory.js';
import { isaNamed, type IsaName } from '../../src/riscv/model/isa.js';
import { operationsOf } from '../../src/riscv/model/operations.js';
import { randomImage, randomProgram } from '../../src/riscv/random/index.js';
import { writeElf, type Image } from '../../src/riscv/write-elf.js';
import { Dice } from '../../src/support/dice.js';
import { lacks, runTool, tempFolder } from '../support/oracles.js';

const ISAS = ['rv32im', 'rv64im'] as const;
const SEEDS = Number(process.env.SLUICE_QEMU_SEEDS ?? 2);
/** `li a7, 93; li a0, 0; ecall` */
const LINUX_EXIT = [0x05d0_0893, 0x0000_0513, 0x0000_0073];

/** The pc and the registers before each instruction. */
function qemuStates(image: Image): bigint[][] {
  const folder = tempFolder();
  const [program, log] = [join(folder, 'program.elf'), join(folder, 'log')];
  const bytes = Buffer.from(image.bytes);
  LINUX_EXIT.forEach((word, index) => bytes.writeUInt32LE(word, image.symbols.halt + 4 * index));
  writeFileSync(program, writeElf({ ...image, bytes }), { mode: 0o755 });
  const qemu = `qemu-riscv${image.xlen}`;
  const oneByOne = runTool(qemu, ['-h']).includes('-one-insn-per-tb') ? '-one-insn-per-tb' : '-singlestep';
  runTool(qemu, [oneByOne, '-d', 'cpu,nochain', '-D', log, program]);
  return readFileSync(log, 'latin1')
    .split(/^(?= pc )/m)
    .map((dump) =>
      [...dump.matchAll(/ (?:pc|x\d+\/\w+) +([\da-f]+)/g)].map(([, value]) => BigInt(`0x${value}`)),
    )
    .filter((state) => state.length > 0);
}

function boot(isa: IsaName, { base, bytes }: Image): Hart {
  const hart = new Hart(isaNamed(isa), new KnownMemory());
  hart.memory.load(base, bytes);
  hart.pc = base;
  return hart;
}

describe.skipIf(lacks('qemu-riscv32', 'qemu-riscv64'))('the model', () => {
  test.each(ISAS)("has qemu's pc and registers before each instruction of random %s programs", (isa) => {
    const decode = decoderFor(isaNamed(isa));
    const ran = new Set<string | undefined>();
    let compared = 0;
    for (let seed = 0; seed < SEEDS; seed++) {
      const image = randomImage({ seed, isa, base: 0x1000_0000, misaligned: seed % 2 === 1 });
      const hart = boot(isa, image);
      for (const theirs of qemuStates(image).slice(0, -LINUX_EXIT.length)) {
        // The first 33 instructions set the registers.
        const ours = [hart.pc, ...hart.x].map((value, at) =>
          hart.pc! < image.base + 132n ? (value ?? theirs[at]) : value,
        );
        if (ours.join() !== theirs.join()) expect(ours, `seed ${seed}`).toEqual(theirs);
        ran.add(decode(hart.memory.readNumber(hart.pc!, 4)!)?.operation.name);
        hart.step();
        compared++;
      }
      expect(hart.pc).toBe(image.base + BigInt(image.symbols.halt));
      expect(hart.memory.read(image.base + BigInt(image.symbols.tohost), 4)).toBe(1n);
    }
    const left = operationsOf(isaNamed(isa)).filter(({ name }) => !ran.has(name));
    expect(left.map(({ name }) => name).join()).toMatch(/^(csrr[wsc]i?,){6}fence.i,ecall,ebreak,wfi,mret$/);
    expect(compared).toBeGreaterThan(2000 * SEEDS);
  });
});

describe.skipIf(lacks('riscv64-unknown-elf-objdump'))('the disassembler', () => {
  test.each(ISAS)('agrees with objdump on every %s operation, and on words that are one bit off', (name) => {
    const isa = isaNamed(name);
    const dice = new Dice(1);
    const register = (): number => dice.between(0, 31);
    const words = operationsOf(isa).flatMap((operation) =>
      dice.some(40, 40, (index) => {
        const [rd, rs1, rs2] = [register(), register(), register()];
        const word = encode(operation, { rd, rs1, rs2, immediate: Number(dice.value(32)) });
        // The lowest five bits tell an instruction's length.
        return index < 13 ? word : (word ^ (1 << (index - 8))) >>> 0;
      }),
    );
    const bytes = Buffer.from(Uint32Array.from(words).buffer);
    const base = 0x1000_0000n;
    const file = writeElf({ xlen: isa.xlen, base, bytes, codeBytes: bytes.length, symbols: { _start: 0 } });
    const listing = runTool(
      'riscv64-unknown-elf-objdump',
      ['-d', '-M', 'no-aliases', 'a.elf'],
      tempFolder({ 'a.elf': file }),
    );
    const lines = [...listing.matchAll(/^ *([\da-f]+):\t([\da-f]{8}) +\t(\S+)\t?([^#\n]*)/gm)];
    expect(lines.length).toBeGreaterThan(0.95 * words.length);

    const known = new Set(operationsOf(isa).map((operation) => operation.name));
    const numbers = (text: string): string => text.replace(/\b0x[\da-f]+/g, (digits) => `${BigInt(digits)}`);
    for (const [, pc, digits, mnemonic, operands] of lines) {
      const word = parseInt(digits, 16);
      const ours = disassemble(word, isa.xlen, BigInt(`0x${pc}`)).replaceAll(', ', ',');
      const theirs = `${mnemonic} ${operands.replace(/([\da-f]+) <.*/, '0x$1')}`.trim();
      // objdump knows more names of CSRs, minds the reserved fields of fences, and takes RV64's shifts in RV32.
      if (ours.startsWith('fence') && !/^fence(\.i| [iorw]+,[iorw]+)$/.test(theirs)) continue;
      const isTooFar = isa.xlen === 32 && /^s[lr][la]i$/.test(mnemonic) && word & (1 << 25);
      if (!known.has(mnemonic) || isTooFar) expect(ours, theirs).toBe(`.word 0x${digits}`);
      else if (/^csr.*,0x/.test(ours)) expect(ours.replace(/,.*,/, ',')).toBe(theirs.replace(/,.*,/, ','));
      else expect(numbers(ours)).toBe(numbers(theirs));
    }
  });
});

test('without a pc, the target of a branch is relative', () => {
  expect([0xfe05_1ee3, 0x0080_00ef].map((word) => disassemble(word))).toEqual([
    'bne a0, zero, .-4',
    'jal ra, .+8',
  ]);
});

describe('random programs', () => {
  test('depend on their seed alone', () => {
    const program = (seed: number): Buffer => randomProgram({ seed, length: 100 });
    expect(program(5).equals(program(5))).toBe(true);
    expect(program(5).equals(program(6))).toBe(false);
  });

  test.each(['rv32i', 'rv64i'] as const)('for %s need no M, never trap, and are dense in hazards', (isa) => {
    const image = randomImage({ seed: 3, isa });
    const hart = boot(isa, image);
    const written: number[] = [];
    const distances = [0, 0, 0, 0];
    while (hart.pc !== image.base + BigInt(image.symbols.halt)) {
      const effect = hart.plan(hart.pc!, hart.memory.readNumber(hart.pc!, 4)!);
      expect(effect.traps).toBe('no');
      const { rd, rs1, rs2 } = effect.instruction!;
      for (const source of [rs1, rs2].filter(Boolean)) distances[written.slice(0, 4).indexOf(source)]++;
      written.unshift(rd);
      hart.commit(effect);
    }
    // With registers picked evenly, each distance would come up in about 1 instruction of 25.
    expect(distances[0]).toBeGreaterThan(0.3 * written.length);
    expect(distances[1]).toBeGreaterThan(0.08 * written.length);
    expect(Math.min(...distances)).toBeGreaterThan(0.03 * written.length);
  });

  test.each([
    [{ seed: 2 ** 32 }, 'the seed is a whole number from 0 to 4294967295'],
    [{ length: 1e9 }, 'the length is a whole number from 1 to 1000000'],
    [{ base: 4 }, 'a multiple of 8'],
    [{ base: 0xffff_ff00 }, 'runs past the last address of RV32'],
    [{ isa: 'rv32gc' as IsaName }, "one of rv32i, rv32im, rv64i, rv64im, not 'rv32gc'"],
  ])('refuse %o', (options, message) => {
    expect(() => randomProgram(options)).toThrow(message);
  });
});
