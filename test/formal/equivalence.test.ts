import { describe, expect, test } from 'vitest';
import { checkEquivalence } from '../../src/api/equivalence.js';
import { Candidates } from '../../src/formal/lec/candidates.js';
import { Induction } from '../../src/formal/lec/induction.js';
import { problemOf } from '../../src/formal/lec/problem.js';
import { Search } from '../../src/formal/lec/search.js';
import { confirm } from '../../src/formal/lec/trial.js';
import type { Counterexample, EquivalenceOptions } from '../../src/formal/lec/types.js';
import { Prover } from '../../src/formal/solver/prover.js';
import { load } from '../../src/index.js';
import { lacks } from '../support/oracles.js';
import { optimized, randomDesign, visibleMutant } from './random-designs.js';

const PAIRS = 'test/formal/designs/pairs.v';

/** A module of `PAIRS`, as `name` or `name PARAMETER=value`. */
function side(text: string) {
  const [top, ...settings] = text.split(' ');
  return {
    files: PAIRS,
    top,
    parameters: Object.fromEntries(settings.map((item) => item.split('='))),
    onWarning: () => {},
  };
}

const check = (a: string, b: string, options?: EquivalenceOptions) =>
  checkEquivalence(side(a), side(b), options);

async function counterexampleOf(a: string, b: string, options?: EquivalenceOptions): Promise<Counterexample> {
  const result = await check(a, b, options);
  if (result.verdict !== 'different') throw new Error(`${a} and ${b} are ${result.verdict}`);
  return result.counterexample;
}

test.each<[string, string, string, EquivalenceOptions?]>([
  ['sum_plain', 'sum_plain', 'structure'],
  ['sum_plain W=37', 'sum_carry W=37', 'miter'],
  ['sum_plain', 'sum_extended', 'structure', { inputs: { bypass: 0 }, ignore: ['zero'] }],
  ['product_plain', 'product_carry', 'miter'],
  ['count_up', 'count_inverted', 'induction'],
  ['count_up', 'count_gated', 'induction'],
  ['pipe_early', 'pipe_late', 'induction'],
  ['lock_binary', 'lock_one_hot', 'induction'],
  ['reset_async', 'reset_async FIRST=9', 'induction', { reset: { rst: 1 } }],
  ['cross_two', 'cross_inverted', 'induction'],
  ['ram_plain', 'ram_rewriting', 'induction'],
  ['ram_plain A=1', 'ram_flops', 'induction'],
  ['keep_loop', 'keep_latch', 'induction'],
])('%s and %s are equivalent, by %s', async (a, b, proof, options = {}) => {
  expect(await check(a, b, options)).toMatchObject({ verdict: 'equivalent', proof });
});

test.each([
  ['sum_plain', 'sum_needle', 1],
  ['count_up', 'count_wrapping', 6],
  ['count_up', 'count_wrapping LAST=200', 201],
  ['count_up', 'count_falling', 1],
  ['lock_one_hot', 'lock_binary KEY=987654321', 2],
  ['reset_async', 'reset_async FIRST=9', 1],
  ['reset_async', 'reset_sync', 1],
  ['ram_plain', 'ram_rewriting LOST=51234', undefined],
])('%s and %s differ, as each shows when it runs alone', async (a, b, cycles) => {
  const { inputs, afterEdge, differences } = await counterexampleOf(a, b);
  if (cycles) expect(inputs).toHaveLength(cycles);
  const [{ name, ...values }] = differences;
  expect(values.a).not.toBe(values.b);
  for (const [text, value] of [
    [a, values.a],
    [b, values.b],
  ] as const) {
    const { files, ...options } = side(text);
    const sim = await load(files, options);
    sim.peek(name);
    inputs.forEach((row, cycle) => {
      for (const [input, bits] of Object.entries(row)) sim.poke(input, bits);
      if (cycle < inputs.length - 1) sim.step();
    });
    if (afterEdge) sim.run({ time: sim.time + 7 });
    expect(sim.peek(name)).toBe(value);
  }
});

test('each of several clocks is an input of the counterexample', async () => {
  const { inputs } = await counterexampleOf('cross_two', 'cross_swapped');
  const rises = (clock: string) => inputs.some((row) => row[clock] === 1n);
  expect([rises('fast'), rises('slow')]).toEqual([true, true]);
});

test('a difference beyond the search is undecided, and never equivalent', async () => {
  const result = await check('count_up', 'count_wrapping LAST=60000', { depth: 3 });
  expect(result).toMatchObject({ verdict: 'undecided', reason: 'depth', depth: 3 });
});

test('a signal ends a check that would not end', async () => {
  const stopper = new AbortController();
  const onProgress = (step: string): void => {
    if (step.startsWith('searching')) setTimeout(() => stopper.abort(), 50);
  };
  const result = await check('product_plain', 'product_split', { signal: stopper.signal, onProgress });
  expect(result).toMatchObject({ verdict: 'undecided', reason: 'interrupted', depth: 0 });
});

test('reals are compared as far as structure and simulation go', async () => {
  const scaled = (top: string, parameters = {}) => ({
    files: 'test/formal/designs/no-formula.sv',
    top,
    parameters,
  });
  const against = (other: ReturnType<typeof scaled>) => checkEquivalence(scaled('scaled'), other);
  expect(await against(scaled('scaled'))).toMatchObject({ verdict: 'equivalent' });
  expect(await against(scaled('scaled', { BY: '1.25' }))).toMatchObject({ verdict: 'different' });
  expect(await against(scaled('scaled_by_sum'))).toMatchObject({ verdict: 'undecided', reason: 'reals' });
});

describe.skipIf(lacks('z3', 'boolector', 'cvc5')).each(['z3', 'boolector', 'cvc5'])('with %s', (solver) => {
  test('designs are proved equivalent, and its values make a counterexample', async () => {
    expect(await check('ram_plain', 'ram_rewriting', { solver })).toMatchObject({ verdict: 'equivalent' });
    expect((await counterexampleOf('sum_plain', 'sum_needle', { solver })).inputs).toEqual([
      { a: 1234n, b: 4321n },
    ]);
  });
});

describe.each([2, 4, 9, 11, 13, 19])('random design %i', (seed) => {
  test('is proved equivalent to its optimized form, and never to a mutant', async () => {
    const { design, stimulus } = await randomDesign(seed);
    expect(await checkEquivalence(design, optimized(design))).toMatchObject({ verdict: 'equivalent' });
    const mutant = optimized((await visibleMutant(design, stimulus, seed))!);
    expect(await checkEquivalence(design, mutant)).toMatchObject({ verdict: 'different' });

    // Random simulation finds most mutants first, so the proof and the search are also tried without it.
    const problem = problemOf([design, mutant], {}, (name) => name);
    const prover = new Prover('embedded', new AbortController().signal);
    const classes = new Candidates(problem, (name) => name).classes('all', []);
    expect(await new Induction(problem, prover, classes, 2).attempt(Infinity)).toBe('failed');
    const trial = await new Search(problem, prover).deepen(stimulus.length, Infinity);
    expect(confirm(problem, trial!)).toBeDefined();
    prover.close();
  });
});
