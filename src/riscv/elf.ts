// Reads the loadable bytes and the symbols of a little-endian ELF executable, 32- or 64-bit.

import { readFileSync, statSync } from 'node:fs';
import { fileFault } from '../../runtime/errors.js';
import { errorAt } from '../support/diagnostics.js';

export interface Segment {
  /** Where it is loaded. */
  readonly address: bigint;
  readonly bytes: Buffer;
  /** In memory: past `bytes` it holds zeros. */
  readonly size: bigint;
}

export interface Elf {
  readonly path: string;
  readonly entry: bigint;
  /** At least one, in order of address. None overlap. */
  readonly segments: readonly Segment[];
  readonly symbols: ReadonlyMap<string, bigint>;
}

/** A field's offset in its record, and its length. */
type Field = readonly [offset: number, bytes: number];

/** Each field that is read, as it lies in a 32-bit and in a 64-bit file. */
// prettier-ignore
const FIELDS = {
  e_type:      [[16, 2], [16, 2]],
  e_entry:     [[24, 4], [24, 8]],
  e_phoff:     [[28, 4], [32, 8]],
  e_shoff:     [[32, 4], [40, 8]],
  e_phentsize: [[42, 2], [54, 2]],
  e_phnum:     [[44, 2], [56, 2]],
  e_shentsize: [[46, 2], [58, 2]],
  e_shnum:     [[48, 2], [60, 2]],
  p_type:      [[0, 4],  [0, 4]],
  p_offset:    [[4, 4],  [8, 8]],
  p_paddr:     [[12, 4], [24, 8]],
  p_filesz:    [[16, 4], [32, 8]],
  p_memsz:     [[20, 4], [40, 8]],
  sh_type:     [[4, 4],  [4, 4]],
  sh_flags:    [[8, 4],  [8, 8]],
  sh_offset:   [[16, 4], [24, 8]],
  sh_size:     [[20, 4], [32, 8]],
  sh_link:     [[24, 4], [40, 4]],
  st_name:     [[0, 4],  [0, 4]],
  st_value:    [[4, 4],  [8, 8]],
  st_info:     [[12, 1], [4, 1]],
  st_shndx:    [[14, 2], [6, 2]],
} as const satisfies Record<string, readonly [Field, Field]>;

const MAGIC = '\x7fELF';
const LITTLE_ENDIAN = 1;
const ET_REL = 1;
const PT_LOAD = 1;
const SHT_SYMTAB = 2;
const SHF_ALLOC = 2;
const STT_FUNC = 2;
const SYMBOL_BYTES = [16, 24];
const MAX_SHARING = 16;
const DAMAGED = 'it is cut short or damaged';

function refusal(path: string, reason: string): Error {
  return errorAt(undefined, `cannot load '${path}': ${reason}`);
}

/** Bounds-checked reads of a file's records. A record is named by its offset. */
class Records {
  /** 0 for a 32-bit file, 1 for a 64-bit one. */
  readonly layout: number;
  /** Many records may point at the same bytes. What they add up to is held to this. */
  private allowance: number;

  constructor(
    readonly path: string,
    private readonly file: Buffer,
  ) {
    this.allowance = MAX_SHARING * file.length;
    if (file.toString('latin1', 0, 4) !== MAGIC) throw refusal(path, 'it is not an ELF file');
    const [elfClass, byteOrder] = this.slice(4, 2);
    if (elfClass !== 1 && elfClass !== 2) throw refusal(path, 'it is neither a 32-bit nor a 64-bit ELF file');
    if (byteOrder !== LITTLE_ENDIAN) throw refusal(path, 'it is big-endian, which is not supported');
    this.layout = elfClass - 1;
  }

  slice(offset: number, length: number): Buffer {
    if (offset + length > this.file.length) throw refusal(this.path, DAMAGED);
    return this.file.subarray(offset, offset + length);
  }

  /** Counts bytes that are handed out. */
  spend(bytes: number): void {
    if ((this.allowance -= bytes) < 0) throw refusal(this.path, DAMAGED);
  }

  big(record: number, name: keyof typeof FIELDS): bigint {
    const [offset, length] = FIELDS[name][this.layout];
    const bytes = this.slice(record + offset, length);
    return length === 8 ? bytes.readBigUInt64LE() : BigInt(bytes.readUIntLE(0, length));
  }

  get(record: number, name: keyof typeof FIELDS): number {
    return Number(this.big(record, name));
  }

  table(start: number, count: number, stride: number): number[] {
    this.slice(start, count * stride);
    return Array.from({ length: count }, (_, index) => start + index * stride);
  }
}

function readSegments(file: Records, sections: readonly number[]): Segment[] {
  // A linker may map the file's own headers just below the program. They are no part of it.
  const contents = sections.filter((section) => file.get(section, 'sh_flags') & SHF_ALLOC);
  const headersEnd = contents.reduce(
    (end, section) => Math.min(end, file.get(section, 'sh_offset')),
    Infinity,
  );
  const segments: Segment[] = [];
  for (const header of file.table(
    file.get(0, 'e_phoff'),
    file.get(0, 'e_phnum'),
    file.get(0, 'e_phentsize'),
  )) {
    if (file.get(header, 'p_type') !== PT_LOAD) continue;
    const [offset, length] = [file.get(header, 'p_offset'), file.get(header, 'p_filesz')];
    if (length > file.get(header, 'p_memsz'))
      throw refusal(file.path, 'a segment holds more bytes than its size');
    file.spend(length);
    const skipped = offset === 0 && contents.length > 0 ? Math.min(headersEnd, length) : 0;
    segments.push({
      address: file.big(header, 'p_paddr') + BigInt(skipped),
      bytes: length === 0 ? Buffer.alloc(0) : file.slice(offset, length).subarray(skipped),
      size: file.big(header, 'p_memsz') - BigInt(skipped),
    });
  }
  return segments;
}

/** Zeros give way to another segment's bytes, as a linker need not leave room for them where the program is loaded. */
function disjoint(path: string, segments: readonly Segment[]): Segment[] {
  const sorted = segments.filter(({ size }) => size > 0n).sort((a, b) => Number(a.address - b.address));
  const kept: { address: bigint; bytes: Buffer; size: bigint }[] = [];
  const larger = (a: bigint, b: bigint): bigint => (a > b ? a : b);
  for (const segment of sorted) {
    const last = kept.at(-1);
    const offset = segment.address - (last?.address ?? 0n);
    if (!last || offset >= last.size) kept.push({ ...segment });
    else if (segment.bytes.length === 0) last.size = larger(last.size, offset + segment.size);
    else if (offset >= last.bytes.length) {
      kept.push({ ...segment, size: larger(segment.size, last.size - offset) });
      last.size = offset;
    } else throw refusal(path, `two of its segments overlap at 0x${segment.address.toString(16)}`);
  }
  return kept.filter(({ size }) => size > 0n);
}

function readSymbols(file: Records, sections: readonly number[]): Map<string, bigint> {
  const symbols = new Map<string, bigint>();
  const table = sections.find((section) => file.get(section, 'sh_type') === SHT_SYMTAB);
  if (table === undefined) return symbols;
  const strings = sections.at(file.get(table, 'sh_link'));
  if (strings === undefined) throw refusal(file.path, 'its symbol table has no names');
  const names = file.slice(file.get(strings, 'sh_offset'), file.get(strings, 'sh_size'));
  const stride = SYMBOL_BYTES[file.layout];
  const count = Math.floor(file.get(table, 'sh_size') / stride);
  // Global symbols come last, so they win over local ones of the same name.
  for (const symbol of file.table(file.get(table, 'sh_offset'), count, stride)) {
    const isAddress = file.get(symbol, 'st_shndx') !== 0 && (file.get(symbol, 'st_info') & 15) <= STT_FUNC;
    const start = file.get(symbol, 'st_name');
    const end = names.indexOf(0, start);
    if (end < 0) throw refusal(file.path, DAMAGED);
    file.spend(end - start);
    const name = names.toString('utf8', start, end);
    if (isAddress && name) symbols.set(name, file.big(symbol, 'st_value'));
  }
  return symbols;
}

function readFile(path: string): Buffer {
  try {
    if (!statSync(path).isCharacterDevice()) return readFileSync(path);
  } catch (error) {
    throw refusal(path, fileFault(error));
  }
  throw refusal(path, 'it is a device');
}

export function readElf(path: string): Elf {
  const file = new Records(path, readFile(path));
  if (file.get(0, 'e_type') === ET_REL) throw refusal(path, 'it is an object file; link it first');
  const sections = file.table(file.get(0, 'e_shoff'), file.get(0, 'e_shnum'), file.get(0, 'e_shentsize'));
  const segments = disjoint(path, readSegments(file, sections));
  if (segments.length === 0) throw refusal(path, 'it has nothing to load');
  return { path, entry: file.big(0, 'e_entry'), segments, symbols: readSymbols(file, sections) };
}
