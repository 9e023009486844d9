// The immutable list behind queues, against a plain array.

import { expect, test } from 'vitest';
import {
  drop,
  join,
  repeated,
  splice,
  take,
  toList,
  type Entries,
  type Entry,
} from '../../runtime/tasks/entries.js';

const depthOf = (entries: Entries): number =>
  entries ? 1 + Math.max(depthOf(entries.left), depthOf(entries.right)) : 0;
const valuesOf = (list: Entry[]) => list.map(({ value }) => value).join();

test('edits give what they give on an array, and leave the old list alone', () => {
  let seed = 1;
  const below = (limit: number) => (seed = (seed * 48271) % 2147483647) % limit;
  let entries = repeated({ value: 0n }, 50);
  let model: Entry[] = new Array(50).fill({ value: 0n });
  for (let step = 1; step < 1000; step++) {
    const [before, modelBefore] = [entries, model];
    const [at, count] = [below(model.length + 1), below(2)];
    const added = below(4) > 0 ? [{ value: BigInt(step) }] : [];
    entries = splice(entries, at, count, added[0]);
    model = model.toSpliced(at, count, ...added);
    if (step % 10 === 0)
      [entries, model] = [
        join(drop(entries, at), take(entries, at)),
        [...model.slice(at), ...model.slice(0, at)],
      ];
    expect(valuesOf(toList(entries))).toBe(valuesOf(model));
    expect(valuesOf(toList(before))).toBe(valuesOf(modelBefore));
  }
});

test.each([0, 1])('a list that grows at end %i stays shallow', (end) => {
  let entries: Entries;
  for (let size = 0; size < 4096; size++) entries = splice(entries, end * size, 0, { value: 0n });
  expect(depthOf(entries)).toBeLessThan(30);
});
