// The order of work: structure, random simulation, and then proofs and searches in turns, each with more to spend.

import type { Deadline, Prover } from '../solver/prover.js';
import { Candidates, type Guess } from './candidates.js';
import { Induction } from './induction.js';
import type { Rename } from './miter.js';
import type { Problem } from './problem.js';
import { RandomRuns } from './random-runs.js';
import { MAX_TERMS, Search } from './search.js';
import type { Trial } from './trial.js';
import type { Verdict } from './types.js';

export interface Limits {
  readonly deadline: Deadline;
  readonly depth: number;
  readonly rename: Rename;
  onProgress(step: string): void;
}

/** A trial has yet to be confirmed. */
export type Decision =
  Exclude<Verdict, { verdict: 'different' }> | { readonly trial: Trial; readonly depth: number };

/** The proofs to try, the cheapest first. */
const ATTEMPTS: readonly (readonly [Guess, number])[] = [
  ['names', 1],
  ['names', 2],
  ['control', 1],
  ['all', 1],
  ['all', 2],
  ...[3, 4, 6, 8, 12, 16, 24, 36].map((k) => ['all', k] as const),
];

/** The first turn of a proof. A turn that ends with no answer makes all later ones twice as long. */
const FIRST_TURN_MS = 8000;
/** What a search and a random simulation get for each turn of a proof. */
const SEARCH_SHARE = 1 / 2;
const RANDOM_SHARE = 1 / 16;

export async function decide(problem: Problem, prover: Prover, limits: Limits): Promise<Decision> {
  const { deadline, onProgress } = limits;
  if (problem.faults.length === 0) return { verdict: 'equivalent', proof: 'structure', steps: 0 };
  const within = (milliseconds: number): Deadline => Math.min(deadline, performance.now() + milliseconds);
  const runs = new RandomRuns(problem);
  const search = new Search(problem, prover);
  const candidates = new Candidates(problem, limits.rename);
  const isCombinational = problem.system.state.length === 0;
  const maxK = Math.min(limits.depth, Math.max(1, MAX_TERMS / problem.system.terms.nodes.length));
  const attempts = isCombinational ? [] : ATTEMPTS.filter(([, k]) => k <= maxK);
  const maxDepth = isCombinational ? 1 : limits.depth;
  let induction: Induction | undefined;
  let turn = FIRST_TURN_MS;

  for (let round = 1; await prover.hasTime(deadline); round++) {
    const tell = (step: string): void =>
      onProgress(search.depth > 0 ? `${step}; equal for ${search.depth} cycles` : step);
    tell('simulating at random');
    const hunted = await runs.hunt(prover, within(turn * RANDOM_SHARE));
    if (hunted) return { trial: hunted, depth: search.depth };

    let isStuck = false;
    if (attempts.length > 0) {
      const [guess, k] = attempts[0];
      tell(`trying ${k}-induction`);
      induction ??= new Induction(problem, prover, candidates.classes(guess, runs.samples), k);
      const outcome = await induction.attempt(within(turn));
      if (outcome === 'proved') return { verdict: 'equivalent', proof: 'induction', steps: k };
      isStuck = outcome === 'unknown';
      if (!isStuck) {
        attempts.shift();
        induction = undefined;
      }
    }

    tell('searching for a counterexample');
    const isAlone = attempts.length === 0;
    const depth = isAlone ? maxDepth : Math.min(maxDepth, 2 ** (round + 1));
    const found = await search.deepen(depth, isAlone ? deadline : within(turn * SEARCH_SHARE));
    if (found) return { trial: found, depth: search.depth };
    if (isCombinational && search.depth === 1) return { verdict: 'equivalent', proof: 'miter', steps: 0 };
    if (prover.metReals) return { verdict: 'undecided', depth: search.depth, reason: 'reals' };
    if (isAlone && (search.depth === maxDepth || search.isFull))
      return {
        verdict: 'undecided',
        depth: search.depth,
        reason: search.depth === maxDepth ? 'depth' : 'size',
      };
    if (isStuck) turn *= 2;
  }
  return { verdict: 'undecided', depth: search.depth, reason: 'timeout' };
}
