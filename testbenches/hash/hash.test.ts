// The pipeline's testbench. Node's own SHA-256 is the reference.

import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { load } from 'sluice-sim';
import { expect, test } from 'vitest';

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const CHAINS = 65;
const CYCLES = 1000;

function sha256(message: bigint) {
  const bytes = Buffer.from(message.toString(16).padStart(64, '0'), 'hex');
  return BigInt(`0x${createHash('sha256').update(bytes).digest('hex')}`);
}

test('a digest comes out in every cycle', async () => {
  let printed = '';
  const sim = await load(here('hash_chains.v'), {
    libraryDirs: [here('.')],
    plusargs: [`+cycles=${CYCLES}`],
    onOutput: (bytes) => (printed += bytes.toString()),
  });
  const chains = Array.from({ length: CHAINS }, (_, n) => BigInt(n));
  let checksum = 0n;
  sim.step(CHAINS);
  for (let cycle = CHAINS; cycle < CYCLES - 1; cycle++) {
    checksum ^= chains[cycle % CHAINS] = sha256(chains[cycle % CHAINS]);
    expect(sim.peek('digest')).toBe(chains[cycle % CHAINS]);
    sim.step();
  }
  expect(sim.run()).toBe('finish');
  expect(sim.failures).toEqual([]);
  expect(printed).toBe(
    `${CYCLES - CHAINS - 1} digests, checksum ${checksum.toString(16).padStart(64, '0')}\n`,
  );
});
