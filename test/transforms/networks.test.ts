import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sessionOf } from '../../src/api/simulation.js';
import { load, switchForm } from '../../src/index.js';
import { verify } from '../../src/lgraph/verify.js';
import { designOf } from '../fluid/parts.js';
import { tempFolder } from '../support/temp-folder.js';
import {
  networkGraph,
  pathOf,
  randomNetwork,
  streamsOf,
  TOKENS,
  type Network,
  type Random,
} from './network.js';

const SEEDS = Number(process.env.SLUICE_NETWORKS ?? 24);

function seeded(seed: number): Random {
  let state = Math.imul(seed + 1, 0x9e3779b9);
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return Math.floor(((state >>> 8) / 2 ** 24) * below);
  };
}

/** Only links from a lower stage to a higher one lose their registers, so no ring does. The model gets the new room. */
function randomRecipe(network: Network, random: Random): string {
  const lines: string[] = [];
  for (const link of network.links) {
    const [[writer], [reader, port]] = [link.from, link.to];
    const end = reader < 0 ? 'y' : `${pathOf(network, reader)}.i${port}`;
    const [choice, count] = [random(6), 1 + random(2)];
    if (choice === 0) {
      lines.push(`insert(${end}, ${count + 1})`, `remove(${end})`);
      link.capacity += 2 * count;
    } else if (choice < 3 && writer >= 0 && writer < reader) {
      lines.push(`remove(${end})`);
    }
  }
  const pairs = network.links.filter(({ from, to }) => from[0] >= 0 && from[0] < to[0]);
  const { from, to } = pairs[random(pairs.length)];
  return random(3) > 0 && lines.length > 0
    ? lines.join('\n')
    : `merge(${pathOf(network, from[0])}, ${pathOf(network, to[0])})`;
}

test('random networks keep their streams under random transforms, and while they switch forms', async () => {
  const seen = { tokens: 0, tightened: 0, drained: 0, deadlocks: 0 };
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = seeded(seed);
    const network = randomNetwork(random);
    const recipe = random(2) ? randomRecipe(network, random) : undefined;
    if (recipe?.startsWith('merge')) for (const link of network.links) link.capacity = 2;
    const options = {
      repipe: recipe && join(tempFolder({ recipe }), 'recipe'),
      collapse: !recipe || random(2) === 0,
      jitter: random(4) === 0 ? seed : undefined,
      backend: (['wasm', 'js', 'interp'] as const)[seed % 3],
    };
    let printed = '';
    const onOutput = (bytes: Buffer) => (printed += bytes);
    const sim = await load(designOf(networkGraph(network)), { ...options, onOutput, onWarning: () => {} });
    const { design, closed } = sessionOf(sim).recipe;
    verify(design);
    verify({ ...design, top: closed });
    if (closed.signals.some(({ name }) => name.endsWith('$expected'))) seen.tightened++;

    const sent = Array.from({ length: TOKENS }, () => random(256));
    const received = sim.receive('y', { ready: { probability: 0.6, seed } });
    sim.send('a', sent);
    for (let turn = 1, turns = random(2) * 4; turn <= turns; turn++) {
      sim.step(random(9));
      seen.drained += Math.sign(switchForm(sim, { collapse: (turn % 2 === 1) !== options.collapse }));
    }
    const stop = sim.run({ cycles: 20_000 });
    sim.close();

    const lines = printed.split('\n').map((line) => line.split(' ').map(Number));
    const streams = network.stages.map((_, stage) =>
      lines.flatMap(([from, sum]) => (from === stage ? (sum ?? []) : [])),
    );
    expect([...streams, received.map(Number)], `seed ${seed}`).toEqual(streamsOf(network, sent));
    expect(stop, `seed ${seed}`).toMatch(/idle|deadlock/);
    seen.tokens += lines.length;
    seen.deadlocks += Number(stop === 'deadlock');
  }
  // The networks must not be so tame, or so stuck, that nothing is tried.
  expect(seen.tokens).toBeGreaterThan(30 * SEEDS);
  expect(seen.tightened).toBeGreaterThan(SEEDS / 6);
  expect(seen.drained).toBeGreaterThan(SEEDS / 20);
  expect(seen.deadlocks).toBeLessThan(SEEDS / 2);
});
