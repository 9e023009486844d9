// Scripts run with no type check, so a wrong argument must be a clear error.

import { expect, test } from 'vitest';
import { fork, openLive, recordHistory, restoreCheckpoint, saveCheckpoint } from '../../src/index.js';
import type { LiveSimulation, Simulation } from '../../src/index.js';
import { open, SAMPLE } from './parts.js';

const wrong = (value: unknown) => value as never;
const live = async (use: (live: LiveSimulation) => unknown) => {
  const opened = await openLive(SAMPLE, { watch: false, backend: 'interp' });
  return Promise.resolve(use(opened)).finally(() => opened.close());
};

test.each<[string, (sim: Simulation) => unknown]>([
  ['the path of saveCheckpoint must be a string', (sim) => saveCheckpoint(sim, wrong(1))],
  ["did you mean 'transforms'?", (sim) => restoreCheckpoint(sim, 'a', wrong({ transform: 'b' }))],
  ["fork has no option 'seed'", (sim) => fork(sim, wrong({ seed: 1 }))],
  ["recordHistory has no option 'every'", (sim) => recordHistory(sim, wrong({ every: 1 }))],
  ['1 or more, not 0', (sim) => recordHistory(sim, { checkpointEvery: 0 })],
  ['a moment must be a number or an object', (sim) => recordHistory(sim).goTo(wrong('20ns'))],
  ['the time of a moment must be', (sim) => recordHistory(sim).goTo(wrong({ cycle: 0 }))],
  ["did you mean 'scopes'?", (sim) => recordHistory(sim).trace('a', wrong({ scope: [] }))],
  ['the files of openLive must be', () => openLive(wrong({}))],
  ["openLive has no option 'collapse'", () => openLive(SAMPLE, wrong({ collapse: true }))],
  ["the value for 'a' must be a whole number", () => openLive(SAMPLE, { inputs: { a: 0.5 } })],
  ["run has no option 'timeout'", () => live((opened) => opened.run(wrong({ timeout: 1 })))],
  ['the name of an instance must be a string', () => live((opened) => opened.unswap(wrong(1)))],
])('%s', async (message, call) => {
  const { sim } = await open(SAMPLE, { backend: 'interp' });
  await expect(async () => call(sim)).rejects.toThrow(message);
});
