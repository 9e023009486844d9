// The back pressure that a testbench gives: a function of the cycle alone, so that it costs nothing while no token
// waits, and does not depend on how a run is cut up.

import { errorAt } from '../../support/diagnostics.js';
import type { Readiness } from '../types.js';
import { checkCount } from '../values.js';

/** Whether a token is taken at the rise of a cycle, counted from 1. */
export type Schedule = (cycle: number) => boolean;

/** Spreads each bit of a word over all the others. */
function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return (word ^ (word >>> 16)) >>> 0;
}

function mix(hash: number, count: number): number {
  return scramble(scramble(hash + 0x9e3779b9 + Math.floor(count / 2 ** 32)) ^ count);
}

/** From 0 up to 1, as a function of its arguments alone. */
export function randomFraction(seed: number, count: number): number {
  return mix(mix(0, seed), count) / 2 ** 32;
}

/** Nothing if no cycle is ever ready. `port` is the fluid output's number. */
export function scheduleOf(ready: Readiness, port: number, defaultSeed: number): Schedule | undefined {
  if (typeof ready === 'boolean') return ready ? (): boolean => true : undefined;
  const given: Partial<Exclude<Readiness, boolean | readonly unknown[]>> = { ...(ready as object) };
  if (Array.isArray(ready) && ready.length > 0 && ready.every((bit) => [0, 1].includes(Number(bit)))) {
    const pattern = ready.map(Boolean);
    return pattern.includes(true) ? (cycle): boolean => pattern[(cycle - 1) % pattern.length] : undefined;
  }
  const { probability, seed = defaultSeed } = given;
  if (typeof probability !== 'number' || !(probability >= 0 && probability <= 1))
    throw errorAt(
      undefined,
      'ready is a boolean, a pattern such as [1, 0, 0], or { probability } from 0 to 1',
    );
  checkCount('the seed', seed);
  const stream = mix(port, seed);
  return probability > 0 ? (cycle): boolean => mix(stream, cycle) < probability * 2 ** 32 : undefined;
}
