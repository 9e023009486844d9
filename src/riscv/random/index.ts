// Seeded random programs that are dense in pipeline hazards, and that check their own result.

import { errorAt } from '../../support/diagnostics.js';
import { Dice } from '../../support/dice.js';
import { checkOptions } from '../../support/options.js';
import { Hart } from '../model/hart.js';
import { KnownMemory } from '../model/memory.js';
import { isaNamed, type Isa, type IsaName } from '../model/isa.js';
import { writeElf, type Image } from '../write-elf.js';
import { DATA, Hazards } from './hazards.js';

export interface RandomProgramOptions {
  /** From 0 to 2 ** 32 - 1. By default 0. */
  readonly seed?: number;
  /** By default `rv32im`. */
  readonly isa?: IsaName;
  /** About how many random instructions it has. By default 2,000. Loops repeat some, and branches skip some. */
  readonly length?: number;
  /** The address of its first instruction. By default 0x8000_0000. */
  readonly base?: number | bigint;
  /** Whether loads and stores may be misaligned. By default they are not. */
  readonly misaligned?: boolean;
}

const MAX_LENGTH = 1_000_000;
/** Data starts on a cache line of its own. */
const LINE_BYTES = 64;
/** From the data pointer, past the scratch bytes and the furthest that an access can reach beyond them. */
const EXPECTED = DATA.end - 16;
const TOHOST = DATA.end - 8;

function checkRange(what: string, value: number | bigint, least: number, most: number | bigint): void {
  if ((typeof value === 'bigint' || Number.isInteger(value)) && value >= least && value <= most) return;
  throw errorAt(undefined, `${what} is a whole number from ${least} to ${most}, not ${value}`);
}

/** Exits through `tohost`: with 0 if the checksum is the expected one, and otherwise with 1. */
function ending(hazards: Hazards): number[] {
  const { data, counter: rd, checksum } = hazards.reserved;
  return [
    hazards.loadWhole(rd, EXPECTED),
    hazards.write('xor', { rd, rs1: rd, rs2: checksum }),
    hazards.write('sltu', { rd, rs2: rd }),
    hazards.write('slli', { rd, rs1: rd, immediate: 1 }),
    hazards.write('ori', { rd, rs1: rd, immediate: 1 }),
    hazards.write('sw', { rs1: data, rs2: rd, immediate: TOHOST }),
  ];
}

/** Runs the image in the model as far as `end`, and gives a register's value. */
function finalValue(isa: Isa, { base, bytes }: Image, end: number, register: number): bigint {
  const hart = new Hart(isa, new KnownMemory());
  hart.memory.load(base, bytes);
  hart.pc = base;
  const last = base + BigInt(end);
  while (hart.pc !== last) if (!hart.step()) throw new Error('a random program has left its code');
  return hart.x[register] as bigint;
}

export function randomImage(options: RandomProgramOptions): Image {
  const { seed = 0, length = 2000, base = 0x8000_0000, misaligned = false } = options;
  const isa = isaNamed(options.isa ?? 'rv32im');
  const { xlen } = isa;
  checkRange('the seed', seed, 0, 2 ** 32 - 1);
  checkRange('the length', length, 1, MAX_LENGTH);
  checkRange('the base address', base, 0, (1n << BigInt(xlen)) - 1n);
  if (BigInt(base) % 8n !== 0n) throw errorAt(undefined, 'the base address must be a multiple of 8');

  const dice = new Dice(seed);
  const hazards = new Hazards(dice, isa, misaligned);
  const { data, counter, checksum } = hazards.reserved;
  // The first two words will set the data pointer.
  const code = [0, 0];
  for (const rd of [counter, checksum, ...hazards.free]) code.push(hazards.loadWhole(rd, -8 * rd));
  for (const end = code.length + length; code.length < end;) code.push(...hazards.block());
  const check = 4 * code.length;
  const halt = 4 * code.push(...ending(hazards));
  // A core fetches past the last jump, and should find instructions there.
  do code.push(hazards.write('jal', {}));
  while (4 * code.length < halt + 16 || (4 * code.length) % LINE_BYTES !== 0);

  const codeBytes = 4 * code.length;
  const pointer = codeBytes - DATA.constants;
  code[0] = hazards.write('auipc', { rd: data, immediate: pointer + 0x800 });
  code[1] = hazards.write('addi', { rd: data, rs1: data, immediate: pointer });
  const bytes = Buffer.alloc(pointer + DATA.end);
  if ((BigInt(base) + BigInt(bytes.length - 1)) >> BigInt(xlen) !== 0n)
    throw errorAt(undefined, `from that base address, the program runs past the last address of RV${xlen}`);
  code.forEach((word, index) => bytes.writeUInt32LE(word, 4 * index));
  for (let at = codeBytes; at < pointer + EXPECTED; at += 8) {
    const isWhole = xlen === 64 && dice.chance(0.7);
    bytes.writeBigUInt64LE(isWhole ? dice.value(64) : (dice.value(32) << 32n) | dice.value(32), at);
  }

  const symbols = { _start: 0, check, halt, scratch: pointer + DATA.scratch, tohost: pointer + TOHOST };
  const image = { xlen, base: BigInt(base), bytes, codeBytes, symbols };
  bytes.writeBigUInt64LE(finalValue(isa, image, check, checksum), pointer + EXPECTED);
  return image;
}

/** An ELF executable. The same options give the same bytes. */
export function randomProgram(options: RandomProgramOptions = {}): Buffer {
  checkOptions('randomProgram', options, {
    seed: ['number'],
    isa: ['string'],
    length: ['number'],
    base: ['number', 'bigint'],
    misaligned: ['boolean'],
  });
  return writeElf(randomImage(options));
}
