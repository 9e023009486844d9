// Specializes a job for the cycles of one kind: those without a trap, say, or those in which a chip sleeps.
//
// State that none of those cycles changed is frozen, and the specialized job does not write it. What it assumes of
// frozen state is checked once, on entry to a run of such cycles. All else that it assumes is checked in each cycle,
// before anything is written. Each check is of the job as simplified by the assumptions before it, so the first
// assumption to fail is always caught.

import type { NodeId } from '../../lgraph/graph.js';
import { anyOf } from '../../passes/fluid/extension.js';
import { rewriteJob } from '../words/rewrite.js';
import type { Job, NextValue, Resource } from '../words/word.js';
import { chooseAssumptions, stillWords } from './assume.js';
import { Demand } from './demand.js';
import type { Profile } from './profile.js';
import { countOf, type Rows } from './rows.js';

/** Thawing a register can thaw those that read it. After this many rounds the rest get checks instead. */
const MAX_ROUNDS = 6;

export interface Specialized {
  readonly job: Job;
  readonly profile: Profile;
  /** Bits, in the job's words, of which none may be 1 on entry. */
  readonly obstacles: readonly NodeId[];
}

export interface Setting {
  /** What a cycle can change other than through the job. */
  readonly foreign: ReadonlySet<Resource>;
  readonly mayFreeze: boolean;
}

function quietResources(job: Job, profile: Profile, rows: Rows, foreign: Setting['foreign']): Set<Resource> {
  const quiet = new Set(job.words.nodes.flatMap((node) => (node.op === 'load' && node.resource) || []));
  for (const { site, value, held } of job.registers) {
    if (held === undefined) continue;
    const changes = profile.differences(value, held);
    const fixed = profile.steadyValue(value, rows);
    const holds = changes
      ? countOf(changes, rows) === 0
      : fixed !== undefined && fixed === profile.steadyValue(held, rows);
    if (!holds && value !== held) quiet.delete(site.resource);
  }
  for (const write of job.memoryWrites) {
    if (write.kind === 'write' && profile.steadyValue(write.enable, rows) !== 0)
      quiet.delete(write.site.resource);
  }
  for (const resource of foreign) quiet.delete(resource);
  return quiet;
}

export function specialize(original: Job, profile: Profile, rows: Rows, setting: Setting): Specialized {
  const demand = new Demand(original, profile, rows);
  const frozen = setting.mayFreeze
    ? quietResources(original, profile, rows, setting.foreign)
    : new Set<Resource>();
  for (let round = 1; ; round++) {
    const assumed = chooseAssumptions(original, profile, rows, demand, frozen);
    const failures: NodeId[] = [];
    const { job, copies } = rewriteJob(original, (id, copy, words) => {
      const value = assumed.get(id);
      if (value === undefined) return copy();
      failures.push(words.not(words.equals(copy(), value)));
      return words.constant(original.words.width(id), value);
    });
    const { words } = job;
    const isFrozen = ({ site }: Pick<NextValue, 'site'>): boolean => frozen.has(site.resource);
    let still = stillWords(words, frozen);
    const restless = job.registers.filter((register) => isFrozen(register) && !still[register.value]);
    if (restless.length > 0 && round < MAX_ROUNDS) {
      for (const { site } of restless) frozen.delete(site.resource);
      continue;
    }

    for (const { value, held = value } of job.registers.filter(isFrozen))
      failures.push(words.not(words.binary('eq', value, held)));
    const memoryWrites = job.memoryWrites.filter((write) => {
      if (write.kind === 'write' && isFrozen(write)) failures.push(write.enable);
      return write.kind !== 'write' || !isFrozen(write);
    });
    still = stillWords(words, frozen);
    const checks = [...new Set(failures)].filter((id) => words.value(id) !== 0n);
    const fails = anyOf(
      words,
      checks.filter((id) => !still[id]),
    );
    const registers = job.registers.filter((register) => !isFrozen(register));
    const specialProfile = profile.renumbered(words, copies);
    for (const id of checks) specialProfile.neverTrue(id);
    return {
      job: { ...job, registers, memoryWrites, guard: { fails } },
      profile: specialProfile,
      obstacles: checks.filter((id) => still[id]),
    };
  }
}
