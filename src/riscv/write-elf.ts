// Writes a RISC-V ELF executable of one segment, with the sections and symbols that other tools look for.

import type { Xlen } from './model/isa.js';

export interface Image {
  readonly xlen: Xlen;
  /** The address of its first byte, which is also its entry. */
  readonly base: bigint;
  /** Code, and then data. */
  readonly bytes: Buffer;
  readonly codeBytes: number;
  /** As offsets in `bytes`. */
  readonly symbols: Readonly<Record<string, number>>;
}

type Field = readonly [bytes: number, value: number | bigint];

const PAGE_BYTES = 4096;
const ET_EXEC = 2;
const EM_RISCV = 243;
const PT_LOAD = 1;
const PF_RWX = 7;
const STB_GLOBAL = 0x10;
const Type = { progbits: 1, symtab: 2, strtab: 3 } as const;
const Flags = { code: 6, data: 3 } as const;
const Index = { text: 1, data: 2, names: 4, count: 5 } as const;

function record(...fields: readonly Field[]): Buffer {
  return Buffer.concat(
    fields.map(([bytes, value]) => {
      const field = Buffer.alloc(8);
      field.writeBigUInt64LE(BigInt(value));
      return field.subarray(0, bytes);
    }),
  );
}

// prettier-ignore
export function writeElf({ xlen, base, bytes, codeBytes, symbols }: Image): Buffer {
  const word = xlen / 8;
  const [headerBytes, segmentBytes, sectionBytes, symbolBytes] = xlen === 32 ? [52, 32, 40, 16] : [64, 56, 64, 24];
  const names = ['', '.text', '.data', '.symtab', '.strtab', ...Object.keys(symbols), ''].join('\0');
  const nameOf = (name: string): Field => [4, names.indexOf(`\0${name}\0`) + 1];

  const symbolTable = Buffer.concat([
    Buffer.alloc(symbolBytes),
    ...Object.entries(symbols).map(([name, offset]) => {
      const place: Field[] = [[word, base + BigInt(offset)], [word, 0]];
      const kind: Field[] = [[2, STB_GLOBAL], [2, offset < codeBytes ? Index.text : Index.data]];
      return record(nameOf(name), ...(xlen === 32 ? [...place, ...kind] : [...kind, ...place]));
    }),
  ]);

  const sectionsAt = headerBytes + segmentBytes;
  const symbolsAt = sectionsAt + Index.count * sectionBytes;
  const namesAt = symbolsAt + symbolTable.length;
  // A loader that maps pages needs the offset and the address to be equally far into theirs.
  const bytesAt = Math.ceil((namesAt + names.length) / PAGE_BYTES) * PAGE_BYTES + Number(base % BigInt(PAGE_BYTES));

  const place: Field[] = [[word, bytesAt], [word, base], [word, base], [word, bytes.length], [word, bytes.length]];
  const loaded = (name: string, flags: number, from: number, to: number): Buffer =>
    record(nameOf(name), [4, Type.progbits], [word, flags], [word, base + BigInt(from)], [word, bytesAt + from],
      [word, to - from], [4, 0], [4, 0], [word, 4], [word, 0]);
  const head = Buffer.concat([
    Buffer.from('\x7fELF', 'latin1'),
    record([1, xlen / 32], [1, 1], [2, 1], [8, 0], [2, ET_EXEC], [2, EM_RISCV], [4, 1], [word, base],
      [word, headerBytes], [word, sectionsAt], [4, 0], [2, headerBytes], [2, segmentBytes], [2, 1],
      [2, sectionBytes], [2, Index.count], [2, Index.names]),
    record([4, PT_LOAD], ...(xlen === 32 ? place.concat([[4, PF_RWX]]) : [[4, PF_RWX] as const, ...place]),
      [word, PAGE_BYTES]),
    Buffer.alloc(sectionBytes),
    loaded('.text', Flags.code, 0, codeBytes),
    loaded('.data', Flags.data, codeBytes, bytes.length),
    record(nameOf('.symtab'), [4, Type.symtab], [word, 0], [word, 0], [word, symbolsAt], [word, symbolTable.length],
      [4, Index.names], [4, 1], [word, word], [word, symbolBytes]),
    record(nameOf('.strtab'), [4, Type.strtab], [word, 0], [word, 0], [word, namesAt], [word, names.length],
      [4, 0], [4, 0], [word, 1], [word, 0]),
    symbolTable,
    Buffer.from(names),
  ]);
  return Buffer.concat([head, Buffer.alloc(bytesAt - head.length), bytes]);
}
