// Compares the registers after every cycle, by a hash that each simulator records.

import type { PortInfo, Simulation } from '../api/types.js';
import type { Graph } from '../lgraph/graph.js';
import { instancesOf, joinPath } from '../lgraph/traverse.js';

/** The parameters of FNV-1a. Here it takes a limb at a time, and a shift brings the high bits down. */
export const HASH = { basis: 0x811c9dc5, prime: 0x01000193 } as const;

/** The vectors that the user declared and that flops hold, by hierarchical name. */
export function registersOf(top: Graph): PortInfo[] {
  return [...instancesOf(top)].flatMap(({ path, graph }) => {
    const flops = new Set(graph.stores.map(({ storage }) => graph.storage[storage].name));
    return graph.signals
      .filter(({ name, dimensions }) => flops.has(name) && dimensions.length === 0)
      .filter(({ type }) => type === 'signed' || type === 'unsigned')
      .map(({ name, width }) => ({ name: joinPath(path, name), width }));
  });
}

/** The list grows by one hash a cycle. */
export function recordStates(sim: Simulation, registers: readonly PortInfo[]): number[] {
  const handles = registers.map(({ name }) => sim.signal(name));
  const hashes: number[] = [];
  const onCycle = (): void => {
    let hash: number = HASH.basis;
    for (const handle of handles) {
      let value = handle.getBig();
      for (let bit = 0; bit < handle.width; bit += 32, value >>= 32n) {
        hash = Math.imul(hash ^ Number(BigInt.asUintN(32, value)), HASH.prime);
        hash ^= hash >>> 15;
      }
    }
    hashes.push(hash >>> 0);
  };
  sim.attach({ onCycle });
  return hashes;
}

/** The cycle that finishes a run may have no hash. Runs of different lengths are reported by their cycle counts. */
export function stateDifference(
  sluice: readonly number[],
  verilator: ArrayLike<number>,
  cycles: number,
): string[] {
  for (let at = 0; at < cycles; at++) {
    const isCutShort = at === cycles - 1 && (at === sluice.length || at === verilator.length);
    if (sluice[at] !== verilator[at] && !isCutShort) return [`the registers, first after cycle ${at + 1}`];
  }
  return [];
}
