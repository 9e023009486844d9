// Refuses a design that is about to fill the JavaScript heap, where V8 would abort the process.

import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { errorAt } from './diagnostics.js';
import type { Location } from './source.js';

/** Shares of the heap: past the first, garbage is collected; if more than the second is left, the heap is full. */
const CROWDED = 0.8;
const FULL = 0.7;

/** The part of V8's limit that only short-lived objects can use. */
const YOUNG_BYTES = 48 * 2 ** 20;

function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
}

/** Takes a few microseconds, so call it once for some thousands of objects. */
export function checkHeap(loc: Location | undefined): void {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  const room = limit - YOUNG_BYTES;
  if (used < CROWDED * room) return;
  collectGarbage();
  if (getHeapStatistics().used_heap_size < FULL * room) return;
  const megabytes = Math.round(room / 2 ** 20);
  throw errorAt(
    loc,
    `this design does not fit Node's heap of ${megabytes} MB; ` +
      `try NODE_OPTIONS=--max-old-space-size=${2 * megabytes}`,
  );
}
