import { expect, test } from 'vitest';
import { Random } from '../../src/formal/formula/random.js';
import { Terms, type Term } from '../../src/formal/formula/terms.js';
import { emptyAssignment, valuate } from '../../src/formal/formula/valuation.js';
import { Sweeper } from '../../src/formal/lec/sweep.js';
import type { Prover } from '../../src/formal/solver/prover.js';

/** Stands for a solver that is lost in any large formula. It judges a small one by random values. */
const nearSighted = {
  hasTime: async () => true,
  async satisfy(terms: Terms, goal: Term) {
    const [cone, random] = [terms.cone([goal]), new Random()];
    const holds = () => valuate(terms, cone, emptyAssignment(), random.value)[goal] === 1n;
    return cone.length > 200 || Array.from({ length: 100 }).some(holds) ? 'unknown' : 'never';
  },
} as unknown as Prover;

test('words that are equal for a reason nearby are merged, however much logic is below them', async () => {
  const terms = new Terms();
  const [a, b] = ['a', 'b'].map((name) => terms.variable(name, 32));
  let deep = b;
  for (let n = 1; n <= 2000; n++)
    deep = terms.binary('add', terms.binary('xor', deep, terms.constant(32, n)), a);
  const plain = terms.binary('xor', deep, a);
  const roundabout = terms.binary('sub', terms.or(deep, a), terms.and(deep, a));
  const other = terms.binary('sub', terms.or(deep, a), terms.and(deep, b));
  const swept = await new Sweeper(terms, nearSighted).sweep([plain, roundabout, other], Infinity);
  expect(swept).toEqual([plain, plain, other]);
});
