// The mesh's testbench. Its program checks each message itself; the total is checked here.

import { fileURLToPath } from 'node:url';
import { load } from 'sluice-sim';
import { expect, test } from 'vitest';

const STARTS_PER_NODE = 32;

async function boot(parameters: Record<string, number | string>) {
  let printed = '';
  const sim = await load(fileURLToPath(new URL('mesh.prp', import.meta.url)), {
    parameters,
    includeDirs: [fileURLToPath(new URL('.', import.meta.url))],
    onOutput: (bytes) => (printed += bytes.toString()),
    onWarning: () => {},
  });
  return { sim, printed: () => printed };
}

function collatzSteps(last: number) {
  let steps = 0;
  for (let start = 1; start <= last; start++) {
    for (let n = start; n !== 1; steps++) n = n % 2 === 1 ? 3 * n + 1 : n / 2;
  }
  return steps;
}

test.each([
  { WIDTH: 1, HEIGHT: 1, DELAY_SEED: 0 },
  { WIDTH: 2, HEIGHT: 2, DELAY_SEED: 0 },
  { WIDTH: 4, HEIGHT: 3, DELAY_SEED: 0 },
  { WIDTH: 2, HEIGHT: 3, DELAY_SEED: 7 },
])('$WIDTH by $HEIGHT nodes add up their work, with a delay seed of $DELAY_SEED', async (parameters) => {
  const { sim, printed } = await boot(parameters);
  const nodes = parameters.WIDTH * parameters.HEIGHT;
  const starts = nodes * STARTS_PER_NODE;
  expect(sim.run({ cycles: 1_000_000 })).toBe('finish');
  expect(sim.failures).toEqual([]);
  expect(printed()).toBe(
    `${parameters.WIDTH}x${parameters.HEIGHT} mesh\n` +
      `nodes whose messages were right: ${nodes}\n` +
      `Collatz steps from 1 to ${starts}: ${collatzSteps(starts)}\n`,
  );
});

test('the program notices a message from the wrong node', async () => {
  const { sim } = await boot({ WIDTH: 3, HEIGHT: 1 });
  // Node 2 takes itself for node 1, while its routers stay where they are.
  sim.poke('rows[0].node[2].core.execute.hart', 1);
  sim.run({ cycles: 100_000 });
  expect(sim.failures).toEqual([expect.stringContaining('exited with code')]);
});

test('with busy.hex every node does jobs, and trades their results, until the end', async () => {
  const { sim, printed } = await boot({ WIDTH: 3, HEIGHT: 2, IMAGE: '"busy.hex"' });
  expect(sim.run({ cycles: 3_000_000 })).toBe('finish');
  expect(sim.failures).toEqual([]);
  expect(printed()).toContain('nodes that kept busy: 6\n');
});
