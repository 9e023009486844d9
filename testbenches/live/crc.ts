// A testbench module for ../crc/crc_engine.v. It feeds the engine block after block, and checks each CRC.
// Try `sluice live ../crc/crc_engine.v crc.ts`, and edit either file.

import type { Simulation } from 'sluice-sim';

const BLOCKS = 2000;
const LENGTH = 16;

const byteAt = (address: number): number => (address * 37 + (address >> 8)) & 0xff;

function crcOf(first: number): number {
  let crc = ~0;
  for (let address = first; address < first + LENGTH; address++) {
    crc ^= byteAt(address);
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

export default function equip(sim: Simulation): void {
  const [address, data] = [sim.signal('read_address'), sim.signal('read_data')];
  sim.poke('length', LENGTH);
  sim.poke('read_ready', 1);
  sim.attach({ when: 'read_valid', onCycle: () => data.set(byteAt(address.get())) });

  let started = 0;
  sim.attach({
    // What a device remembers must be declared, so that checkpoints hold it.
    name: 'driver',
    save: () => started,
    restore: (saved: number) => (started = saved),
    when: { signal: 'busy', equals: 0 },
    onCycle(): void {
      if (started > 0 && sim.signal('crc').get() !== crcOf((started - 1) * LENGTH))
        return sim.finish(`block ${started} has the wrong CRC`);
      if (started === BLOCKS) {
        sim.print(`${BLOCKS} blocks are right\n`);
        return sim.finish();
      }
      sim.poke('first', started++ * LENGTH);
      sim.poke('start', 1);
    },
    onIdle: () => sim.poke('start', 0),
  });
}
