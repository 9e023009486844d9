// Loads a program into a running design.

import type { Simulation } from '../api/types.js';
import { checkKind, checkOptions } from '../support/options.js';
import { readElf } from './elf.js';
import { attachHost } from './htif.js';
import { writeBytes } from './memory-bytes.js';
import { placeElf, type ElfOptions } from './placement.js';

export type { ElfOptions };

export interface LoadedElf {
  readonly entry: bigint;
  /** The address of each symbol. */
  readonly symbols: ReadonlyMap<string, bigint>;
  /** The memory that was loaded, and the address of its first word. */
  readonly memory: string;
  readonly base: bigint;
  /** Whether a device now serves the program's `tohost`. */
  readonly hosted: boolean;
}

/**
 * Copies an ELF executable into a memory. If it has a `tohost` symbol there, what it writes to the console
 * goes to the design's output, and its exit finishes the simulation: as a failure unless the code is 0.
 */
export function loadElf(sim: Simulation, path: string, options: ElfOptions = {}): LoadedElf {
  checkKind('the path of loadElf', path, 'string');
  checkOptions('loadElf', options, { memory: ['string'], base: ['number', 'bigint'] });
  const elf = readElf(path);
  const { memory, base, chunks, tohost } = placeElf(sim, elf, options);
  for (const { offset, bytes } of chunks) writeBytes(memory, offset, bytes);
  if (tohost !== undefined) attachHost(sim, memory, tohost);
  return { entry: elf.entry, symbols: elf.symbols, memory: memory.name, base, hosted: tohost !== undefined };
}
