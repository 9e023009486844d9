// The host's side of `tohost`: a 64-bit word in memory through which a program prints and exits.
//
// The top byte of a request names a device, the next a command, and the other six are the payload.

import { sessionOf } from '../api/simulation.js';
import { hasSignal } from '../api/targets.js';
import type { Device, MemoryHandle, Simulation } from '../api/types.js';
import { errorAt } from '../support/diagnostics.js';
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
    sessionOf(sim).print(request.toString('latin1', 0, 1));
  } else if (command === SYSTEM && payload % 2 === 1) {
    sim.finish(payload === 1 ? undefined : `the program exited with code ${(payload - 1) / 2}`);
  } else {
    const value = request.readBigUInt64LE().toString(16);
    sim.finish(`the program wrote 0x${value} to tohost, which is neither an exit nor a console write`);
  }
}

function hostDevice(sim: Simulation, memory: MemoryHandle, tohost: number): Device {
  const trigger = triggerBytes(memory, tohost);
  return {
    when: `${memory.name}[${memory.first + Math.floor((tohost * 8) / memory.width)}]`,
    onFork: (copy) => attachHost(copy, copy.memory(memory.name), tohost),
    onCycle(): void {
      const request = readBytes(memory, tohost, TOHOST_BYTES);
      if (request.readUIntLE(0, trigger) === 0) return;
      writeBytes(memory, tohost, Buffer.alloc(TOHOST_BYTES));
      serve(sim, request);
    },
  };
}

/** For each simulation, the memories and offsets that it serves. */
const served = new WeakMap<Simulation, { memory: MemoryHandle; tohost: number }[]>();

function isPlace(place: unknown): place is [memory: string, tohost: number] {
  return Array.isArray(place) && typeof place[0] === 'string' && Number.isSafeInteger(place[1]);
}

/** Puts the places of `tohost` in checkpoints, so that one is served again without its program's file. */
export function keepHosts(sim: Simulation): void {
  if (served.has(sim)) return;
  const hosts: { memory: MemoryHandle; tohost: number }[] = [];
  served.set(sim, hosts);
  const session = sessionOf(sim);
  const save = (): unknown =>
    hosts.length > 0 ? hosts.map(({ memory, tohost }) => [memory.name, tohost]) : undefined;
  const restore = (saved: unknown = []): void => {
    if (!Array.isArray(saved) || !saved.every(isPlace))
      throw errorAt(undefined, 'the checkpoint is damaged: it does not say where tohost is');
    for (const [name, tohost] of hosts.length === 0 ? saved : []) {
      if (hasSignal(session.recipe.closed, name)) attachHost(sim, sim.memory(name), tohost);
      else
        session.warn(
          `warning: '${name}', which held tohost, is gone; load the program again to have that served`,
        );
    }
  };
  session.keepers.add({ name: '$htif', save, restore }, true);
}

/** `tohost` is an offset in bytes. */
export function attachHost(sim: Simulation, memory: MemoryHandle, tohost: number): void {
  keepHosts(sim);
  const hosts = served.get(sim) ?? [];
  if (hosts.some((host) => host.memory.name === memory.name && host.tohost === tohost)) return;
  sim.attach(hostDevice(sim, memory, tohost));
  hosts.push({ memory, tohost });
}
