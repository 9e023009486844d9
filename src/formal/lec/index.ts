// Checks two designs for equivalence.

import type { Design } from '../../lgraph/graph.js';
import { checkWritable } from '../../support/output-file.js';
import { endsAtTimeZero } from '../circuit.js';
import { Prover } from '../solver/prover.js';
import { describe, writeWaveforms } from './counterexample.js';
import { decide, type Limits } from './decide.js';
import type { Pair } from './ports.js';
import { problemOf, type Problem } from './problem.js';
import { confirm, shrink } from './trial.js';
import type { Equivalence, EquivalenceOptions, Verdict } from './types.js';

/** The time for shortening a counterexample, which comes after the time limit if need be. */
const SHRINK_MS = 5000;
const LISTED_NAMES = 8;

function notesOn(
  { miter: { graph, unmatched }, drive, usesClockLevel }: Problem,
  { verdict }: Verdict,
): string[] {
  const notes: string[] = [];
  if (graph.effects.length > 0 || !graph.processes.every(endsAtTimeZero))
    notes.push('prints, assertions and $finish are not compared');
  if (usesClockLevel && verdict !== 'different') {
    notes.push(
      `the inputs change only while '${drive.clocks[0]}' is 0, but more than its rise matters; ` +
        'with --no-clock they change at any time',
    );
  }
  if (unmatched.length > 0) {
    const more = unmatched.length > LISTED_NAMES ? ` and ${unmatched.length - LISTED_NAMES} more` : '';
    notes.push(
      `state that only one design has is not compared: ${unmatched.slice(0, LISTED_NAMES).join(', ')}${more}`,
    );
  }
  return notes;
}

async function verdictOn(
  problem: Problem,
  prover: Prover,
  limits: Limits,
  vcd: string | undefined,
): Promise<Verdict> {
  const decision = await decide(problem, prover, limits);
  if (!('trial' in decision)) return decision;
  limits.onProgress('replaying a counterexample');
  const confirmed = confirm(problem, decision.trial);
  if (!confirmed) {
    const { unsettled, terms } = problem.system;
    if (unsettled !== terms.false)
      return { verdict: 'undecided', depth: decision.depth, reason: 'unsettled' };
    throw new Error('the simulator does not confirm a counterexample');
  }
  const trial = await shrink(problem, confirmed, prover, performance.now() + SHRINK_MS);
  if (vcd !== undefined) writeWaveforms(problem, trial, vcd);
  return { verdict: 'different', counterexample: describe(problem, trial) };
}

export async function checkDesigns(
  designs: Pair<Design>,
  options: EquivalenceOptions,
  limits: Limits,
): Promise<Equivalence> {
  const { signal = new AbortController().signal, solver = 'embedded' } = options;
  if (options.vcd !== undefined) checkWritable(options.vcd);
  const problem = problemOf(designs, options, limits.rename);
  const prover = new Prover(solver, signal, limits.deadline);
  const { miter } = problem;
  try {
    const verdict = await verdictOn(problem, prover, limits, options.vcd);
    const isInterrupted = verdict.verdict === 'undecided' && signal.aborted;
    const facts = { compared: miter.checks.map(({ name }) => name), notes: notesOn(problem, verdict) };
    return { ...(isInterrupted ? { ...verdict, reason: 'interrupted' } : verdict), ...facts };
  } finally {
    prover.close();
    problem.rig.close();
  }
}
