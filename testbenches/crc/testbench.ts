// A testbench as a plain script, with a memory modelled in TypeScript. Run it with `sluice run testbench.ts`.

import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { load, type Device, type Simulation } from 'sluice-sim';

/** A memory that lets each read wait for some cycles. */
function slowMemory(sim: Simulation, bytes: Uint8Array, waitCycles: number): Device {
  // A handle saves looking a name up on every cycle.
  const address = sim.signal('read_address');
  const ready = sim.signal('read_ready');
  const data = sim.signal('read_data');
  let waited = 0;
  return {
    // In all other cycles the simulation stays in generated code.
    when: 'read_valid',
    onCycle(): void {
      const answers = waited === waitCycles;
      waited = answers ? 0 : waited + 1;
      ready.set(answers);
      if (answers) data.set(bytes[address.get()]);
    },
    onIdle: () => ready.set(false),
  };
}

const sim = await load(fileURLToPath(new URL('crc_engine.v', import.meta.url)));
sim.attach(slowMemory(sim, Buffer.from('....123456789....'), 2));

sim.poke('first', 4);
sim.poke('length', 9);
sim.poke('start', 1);
sim.step();
sim.poke('start', 0);
sim.run({ until: { signal: 'busy', equals: 0 }, cycles: 1000 });

// The CRC of "123456789" is the standard's check value.
assert.equal(sim.peek('crc'), 0xcbf43926n);
console.log(`CRC ${sim.peek('crc').toString(16)} after ${sim.cycle} cycles`);
sim.close();
