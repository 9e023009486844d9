// The cluster's testbench. Each job checks its own result.

import { fileURLToPath } from 'node:url';
import { load } from 'sluice-sim';
import { expect, test } from 'vitest';

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const CORES = 6;

function boot() {
  const folders = ['.', '../rv32/rtl'].map(here);
  return load(here('cluster.v'), {
    libraryDirs: folders,
    includeDirs: folders,
    parameters: { CORES, IMAGE: JSON.stringify(here('worker.hex')) },
    plusargs: ['+cycles=50000'],
    onOutput: () => {},
    onWarning: () => {},
  });
}

test('the cores keep busy, each with other work', async () => {
  const sim = await boot();
  expect(sim.run()).toBe('finish');
  expect(sim.failures).toEqual([]);
  const ofEach = (name: string) =>
    Array.from({ length: CORES }, (_, n) => sim.peek(`tiles[${n}].tile.${name}`));
  for (const jobs of ofEach('jobs')) expect(jobs).toBeGreaterThan(15);
  expect(new Set(ofEach('digest')).size).toBe(CORES);
  expect(new Set(ofEach('core.csrs.instret')).size).toBe(CORES);
});

test('the jobs notice a fault in one core', async () => {
  const sim = await boot();
  sim.poke('tiles[4].tile.core.product', 3);
  sim.run();
  expect(sim.failures).toEqual([expect.stringContaining('core 4 went wrong')]);
});
