// Decides where in a design a program goes: which memory, and at which offsets.

import type { MemoryHandle, Simulation } from '../api/types.js';
import { bitLength } from '../support/bits.js';
import { errorAt } from '../support/diagnostics.js';
import type { Elf } from './elf.js';
import { hex } from './model/disassemble.js';

export interface ElfOptions {
  /** The memory to load. By default the largest, if it is at least four times as large as any other. */
  readonly memory?: string;
  /**
   * The address of the memory's first word. By default the program's lowest address, rounded down to a
   * multiple of the memory's size.
   */
  readonly base?: number | bigint;
}

/** Offsets count bytes from the start of the memory, whose words are little-endian. */
export interface Placement {
  readonly memory: MemoryHandle;
  readonly base: bigint;
  readonly chunks: readonly { readonly offset: number; readonly bytes: Buffer }[];
  /** Absent unless the program has a `tohost` symbol that lies in the memory. */
  readonly tohost: number | undefined;
}

export const TOHOST_BYTES = 8;
const CLEAR_LEAD = 4;
const LISTED_MEMORIES = 8;

const bitsIn = ({ width, depth }: MemoryHandle): number => width * depth;

function largestMemory(sim: Simulation, path: string): MemoryHandle {
  const memories = sim.memories().sort((a, b) => bitsIn(b) - bitsIn(a));
  if (memories.length === 0) throw errorAt(undefined, `the design has no memory to load '${path}' into`);
  const rivals = memories.filter((memory) => bitsIn(memory) * CLEAR_LEAD > bitsIn(memories[0]));
  if (rivals.length === 1) return rivals[0];
  const names = rivals.slice(0, LISTED_MEMORIES).map(({ name }) => name);
  if (rivals.length > names.length) names.push('...');
  throw errorAt(
    undefined,
    `several memories could hold '${path}': ${names.join(', ')}; name one (--elf-memory, or the option 'memory')`,
  );
}

function defaultBase(memory: MemoryHandle, lowest: bigint): bigint {
  const size = BigInt(bitsIn(memory) / 8);
  // A memory declared as [1024:2047] is most likely indexed by the whole word address.
  const declared = BigInt((memory.first * memory.width) / 8);
  if (declared <= lowest && lowest < declared + size) return declared;
  return lowest - BigInt.asUintN(bitLength(size - 1n), lowest);
}

function givenBase(base: number | bigint): bigint {
  if (base >= 0 && (typeof base === 'bigint' || Number.isSafeInteger(base))) return BigInt(base);
  throw errorAt(undefined, `the base address ${base} is not an address`);
}

export function placeElf(sim: Simulation, elf: Elf, options: ElfOptions): Placement {
  const memory = options.memory === undefined ? largestMemory(sim, elf.path) : sim.memory(options.memory);
  if (memory.width % 8 !== 0) {
    throw errorAt(
      undefined,
      `cannot load '${elf.path}' into '${memory.name}': its ${memory.width}-bit words are not whole bytes`,
    );
  }
  const base =
    options.base === undefined ? defaultBase(memory, elf.segments[0].address) : givenBase(options.base);
  const end = base + BigInt(bitsIn(memory) / 8);
  const holds = (address: bigint, size: bigint): boolean => base <= address && address + size <= end;

  const chunks = elf.segments.map(({ address, bytes, size }) => {
    if (holds(address, size)) {
      return { offset: Number(address - base), bytes: Buffer.concat([bytes], Number(size)) };
    }
    throw errorAt(
      undefined,
      `'${elf.path}' does not fit: it has a segment at ${hex(address)}-${hex(address + size - 1n)}, ` +
        `and '${memory.name}' is taken to cover ${hex(base)}-${hex(end - 1n)}`,
    );
  });
  const tohost = elf.symbols.get('tohost');
  const isServed = tohost !== undefined && holds(tohost, BigInt(TOHOST_BYTES));
  return { memory, base, chunks, tohost: isServed ? Number(tohost - base) : undefined };
}
