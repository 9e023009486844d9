import { describe, expect, test } from 'vitest';
import { SluiceError } from '../../runtime/errors.js';
import { readElf } from '../../src/riscv/elf.js';
import { ROOT } from '../support/command.js';
import { elfBytes, elfFile } from './elf-builder.js';

const PROGRAM = { address: 0x1000, bytes: [1, 2, 3], zeros: 5, tohost: 0x1008 };

test.each([32, 64] as const)('a %i-bit file gives its entry, segments and symbols', (bits) => {
  expect(readElf(elfFile({ ...PROGRAM, bits }))).toMatchObject({
    entry: 0x1000n,
    segments: [{ address: 0x1000n, bytes: Buffer.from([1, 2, 3]), size: 8n }],
    symbols: new Map([['tohost', 0x1008n]]),
  });
});

test("GCC's output has the addresses of its linker script", () => {
  const { entry, symbols } = readElf(`${ROOT}testbenches/rv32/images/hello.elf`);
  expect([entry, symbols.get('_start'), symbols.get('stack_top')]).toEqual([
    0x8000_0000n,
    0x8000_0000n,
    0x8004_0000n,
  ]);
});

describe('a bad file', () => {
  test.each([
    ['is not an ELF file', 0, 0x23],
    ['neither a 32-bit nor a 64-bit', 4, 3],
    ['big-endian', 5, 2],
    ['object file', 16, 1],
    ['nothing to load', 44, 0],
    ['more bytes than its size', 84, 1],
  ])('is refused: %s', (cause, offset, value) => {
    const bytes = elfBytes(PROGRAM);
    bytes[offset] = value;
    expect(() => readElf(elfFile(bytes))).toThrow(cause);
  });

  test.each([5, 30, 100, 390, 402])('is refused when cut to %i bytes', (length) => {
    const read = () => readElf(elfFile(elfBytes(PROGRAM).subarray(0, length)));
    expect(read).toThrow(SluiceError);
    expect(read).toThrow('cut short');
  });
});
