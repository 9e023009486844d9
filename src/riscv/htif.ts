// The host's side of `tohost`: a 64-bit word in memory through which a program prints and exits.
//
// The top byte of a request names a device, the next a command, and the other six are the payload.

import type { Device, MemoryHandle, Simulation } from '../api/types.js';
import { readBytes, writeBytes } from './memory-bytes.js';
import { TOHOST_BYTES } from './placement.js';

/** A device and a command. */
const SYSTEM = 0x0000;
export const CONSOLE_WRITE = 0x0101;

/**
 * How many of the first bytes of `tohost` announce a request by not being 0. A 32-bit program stores
 * its low half last, and only one word of the memory is watched.
 */
export function triggerBytes(memory: MemoryHandle, tohost: number): number {
  const size = memory.width / 8;
  return Math.min(4, size - (tohost % size));
}

function serve(sim: Simulation, request: Buffer): void {
  const command = request.readUInt16LE(6);
  const payload = request.readUIntLE(0, 6);
  if (command === CONSOLE_WRITE) {
    sim.print(request.toString('latin1', 0, 1));
  } else if (command === SYSTEM && payload % 2 === 1) {
    sim.finish(payload === 1 ? undefined : `the program exited with code ${(payload - 1) / 2}`);
  } else {
    const value = request.readBigUInt64LE().toString(16);
    sim.finish(`the program wrote 0x${value} to tohost, which is neither an exit nor a console write`);
  }
}

/** `tohost` is an offset in bytes. */
export function hostDevice(sim: Simulation, memory: MemoryHandle, tohost: number): Device {
  const trigger = triggerBytes(memory, tohost);
  return {
    when: `${memory.name}[${memory.first + Math.floor((tohost * 8) / memory.width)}]`,
    onCycle(): void {
      const request = readBytes(memory, tohost, TOHOST_BYTES);
      if (request.readUIntLE(0, trigger) === 0) return;
      writeBytes(memory, tohost, Buffer.alloc(TOHOST_BYTES));
      serve(sim, request);
    },
  };
}
