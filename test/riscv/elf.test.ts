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

/** `PROGRAM` with a second segment, of its first bytes. */
function withSegment(address: number, length: number, size: number): string {
  const bytes = elfBytes(PROGRAM);
  bytes.writeUInt16LE(32, 42);
  bytes.writeUInt16LE(2, 44);
  bytes.set(Buffer.from(Uint32Array.of(1, 400, 0, address, length, size).buffer), 96);
  return elfFile(bytes);
}

test.each([
  ['zeros on top of bytes', [0x1001, 0, 16], [[0x1000, 3, 17]]],
  [
    'bytes on top of zeros',
    [0x1004, 2, 2],
    [
      [0x1000, 3, 4],
      [0x1004, 2, 4],
    ],
  ],
])('%s leave the bytes', (_, [address, length, size], expected) => {
  const { segments } = readElf(withSegment(address, length, size));
  expect(segments.map((part) => [part.address, part.bytes.length, part.size].map(Number))).toEqual(expected);
});

describe('a bad file', () => {
  test('is refused when two segments have bytes for one address', () => {
    expect(() => readElf(withSegment(0x1002, 1, 1))).toThrow('segments overlap at 0x1002');
  });

  test.each([
    ['is not an ELF file', 0, 0x23],
    ['neither a 32-bit nor a 64-bit', 4, 3],
    ['big-endian', 5, 2],
    ['object file', 16, 1],
    ['nothing to load', 44, 0],
    ['more bytes than its size', 84, 1],
    ['damaged', 391, 0x21],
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
