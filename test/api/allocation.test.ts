import { getHeapStatistics } from 'node:v8';
import { expect, test } from 'vitest';
import { open } from './open.js';

const CALLS = 20_000;
const MAX_ROUNDS = 500;

/** Code that V8 has not optimized yet puts numbers on the heap, so this waits for one round without garbage. */
function makesGarbage(action: (count: number) => unknown): boolean {
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const before = getHeapStatistics().used_heap_size;
    for (let count = 0; count < CALLS; count++) action(count);
    const grown = getHeapStatistics().used_heap_size - before;
    if (grown >= 0 && grown < CALLS) return false;
  }
  return true;
}

test("a handle's get and set allocate nothing", async () => {
  const { sim } = await open('requester');
  const [total, data] = [sim.signal('total'), sim.signal('data')];
  expect(makesGarbage(() => total.get())).toBe(false);
  expect(makesGarbage((count) => data.set(count))).toBe(false);
});
