// Scripts run with no type check, so the API checks what it is given.

import { expect, test } from 'vitest';
import {
  checkEquivalence,
  GraphBuilder,
  load,
  saveCheckpoint,
  SluiceError,
  switchForm,
} from '../../src/index.js';
import { open } from './open.js';

test.each([
  ["load has no option 'parameter'; did you mean 'parameters'?", () => open('counter', { parameter: {} })],
  [
    "'includeDirs' of load must be a list of strings, not the string 'rtl'",
    () => load('a.v', { includeDirs: 'rtl' }),
  ],
  ["'defines' of load must be an object, not a Map", () => load('a.v', { defines: new Map() })],
  [
    "the macro 'FAST' must be a string or a number or a bigint, not true",
    () => open('counter', { defines: { FAST: true } }),
  ],
  ["a design that is no builder's design() must be", () => load(new GraphBuilder('top'))],
  ["a design that is no builder's design() must be", () => load(undefined)],
  ["run has no option 'cycle'; did you mean 'cycles'?", (sim) => sim.run({ cycle: 5 })],
  ['the options of run must be an object, not 5', (sim) => sim.run(5)],
  ["'timeout' of run must be a number, not NaN", (sim) => sim.run({ timeout: NaN })],
  ['has either equals or differsFrom', (sim) => sim.run({ until: { signal: 'count', equal: 1 } })],
  ["a signal's name must be a string, not undefined", (sim) => sim.peek(undefined)],
  ["a device's onCycle must be a function", (sim) => sim.attach({ when: 'enable' })],
  ["trace has no option 'scope'", (sim) => sim.trace('a.vcd', { scope: 'add' })],
  ["the option 'collapse' of switchForm must be", (sim) => switchForm(sim, {})],
  ["checkEquivalence has no option 'timeOut'", () => checkEquivalence('a.v', 'b.v', { timeOut: 1 })],
  [
    "a side of checkEquivalence has no option 'tops'",
    () => checkEquivalence({ files: 'a.v', tops: 'a' }, 'b.v'),
  ],
  ["is an 'await' missing?", (sim) => saveCheckpoint(Promise.resolve(sim), 'a.ckpt')],
])('%s', async (message, misuse) => {
  const { sim } = await open('counter');
  const error = await (async () => misuse(sim))().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(SluiceError);
  expect(error.message).toContain(message);
});

test('a device prints text as UTF-8, and bytes as they are', async () => {
  const chunks: Buffer[] = [];
  const { sim } = await open('counter', { onOutput: (bytes) => chunks.push(bytes) });
  sim.print('µ');
  sim.print(Uint8Array.of(0xb5));
  sim.close();
  expect([...Buffer.concat(chunks)]).toEqual([0xc2, 0xb5, 0xb5]);
});
