import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Spans } from '../../src/lnast/lower/spans.js';

const WIDTH = 600;

test('spans hold what an array of bits holds', () => {
  const length = fc.oneof(
    { arbitrary: fc.integer({ min: 1, max: 3 }), weight: 100 },
    fc.integer({ min: 1, max: WIDTH }),
  );
  const writes = fc.array(fc.tuple(fc.nat(WIDTH - 1), length, fc.nat(5)), { minLength: 400, maxLength: 500 });
  const agrees = fc.property(writes, fc.nat(WIDTH - 1), (all, start) => {
    const spans = new Spans(WIDTH, 0);
    const bits = Array<number>(WIDTH).fill(0);
    for (const [from, count, content] of all) {
      spans.set(from, Math.min(from + count, WIDTH), content);
      bits.fill(content, from, from + count);
    }
    const held = spans
      .within(start, WIDTH)
      .flatMap(({ from, to, content }) => Array(to - from).fill(content));
    expect(held).toEqual(bits.slice(start));
  });
  fc.assert(agrees, { seed: 1, numRuns: 50 });
});
