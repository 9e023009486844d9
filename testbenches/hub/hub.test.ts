// The hub's testbench. Its firmware checks each frame that it receives; the hash chains are checked here.

import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { load } from 'sluice-sim';
import { expect, test } from 'vitest';

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const TICKS = 3;

async function boot() {
  let printed = '';
  const folders = ['rtl', '../rv32/rtl', '../hash'].map(here);
  const sim = await load(here('rtl/hub.v'), {
    libraryDirs: folders,
    includeDirs: folders,
    parameters: { IMAGE: JSON.stringify(here('firmware.hex')) },
    plusargs: [`+ticks=${TICKS}`],
    onOutput: (bytes) => (printed += bytes.toString()),
    onWarning: () => {},
  });
  return { sim, printed: () => printed };
}

/** The first word of the last digest of the chain that starts from this number. */
function endOfChain(number: number) {
  let message: Buffer = Buffer.alloc(32);
  message[31] = number;
  for (let tick = 0; tick < TICKS; tick++) message = createHash('sha256').update(message).digest();
  return message.toString('hex', 0, 4);
}

test('each subsystem follows its hash chain, and sleeps for most of the time', async () => {
  const { sim, printed } = await boot();
  expect(sim.run({ cycles: 1_000_000 })).toBe('finish');
  expect(sim.failures).toEqual([]);
  for (const n of [0, 1, 2, 3]) expect(printed()).toContain(`subsystem ${n}: ${endOfChain(n)}\n`);
  expect(sim.peek('waking_cycles')).toBeLessThan(sim.cycle / 8);
});

test('the firmware notices noise on a serial line', async () => {
  const { sim } = await boot();
  const line = 'ring[1].subsystem.uart.tx_frame';
  sim.step(10);
  sim.run({ until: { signal: 'ring[1].subsystem.tx', equals: 0 }, cycles: 100_000 });
  sim.poke(line, sim.peek(line) ^ 0b100n);
  sim.run({ cycles: 1_000_000 });
  expect(sim.failures).toEqual([expect.stringContaining('subsystems 0100 failed')]);
});
