// Finds the kinds of cycle that a job is worth specializing for. Leaving out the sampled cycles in which something
// rare happens leaves a kind in which more is steady; the cost model says how many to leave out.

import type { Job } from '../words/word.js';
import { MAX_CONTROL_WIDTH } from './assume.js';
import { Demand } from './demand.js';
import type { Profile } from './profile.js';
import { countOf, without, type Rows } from './rows.js';
import { specialize, type Setting, type Specialized } from './specialize.js';

/** The share of the cycles that the mode for ordinary work leaves out. */
const BUSY_BUDGET = 0.005;
/** The shares to try for a mode of rest. */
const REST_BUDGETS = [0.04, 0.12, 0.3, 0.5];
/** A mode of rest is tried only if it has this share or less of the words that change in the mode before it. */
const CALMER = 0.6;
/** Beside the general code, a cycle that leaves a mode pays for a mispredicted branch, cold code and a new entry. */
const MISS_COST = 1.5;

export interface Mode extends Specialized {
  readonly rows: Rows;
  /** Operations in a mean cycle of this kind. */
  readonly cost: number;
}

/** For each rare event, the rows in which it happens, the rarest first. */
function eventsOf(job: Job, profile: Profile, demand: Demand): Rows[] {
  const controls = job.words.nodes.flatMap(({ width }, id) =>
    width <= MAX_CONTROL_WIDTH && demand.share(id) > 0.25 ? (profile.columns[id]?.unusual ?? []) : [],
  );
  const changes = job.registers.flatMap(({ value, held = value }) => profile.differences(value, held) ?? []);
  return [...controls, ...changes]
    .map((rows) => ({ rows, count: countOf(rows) }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => a.count - b.count)
    .map(({ rows }) => rows);
}

function commonRows(events: readonly Rows[], all: Rows, budget: number): Rows {
  let rows = all;
  let room = budget * countOf(all);
  for (const event of events) {
    const lost = countOf(event, rows);
    if (lost === 0 || lost > room) continue;
    rows = without(rows, event);
    room -= lost;
  }
  return rows;
}

/** A mode for nearly all cycles and, if the job often rests, a much cheaper one for that. */
export function findModes(job: Job, profile: Profile, demand: Demand, setting: Setting): Mode[] {
  const events = eventsOf(job, profile, demand);
  const unrest = (rows: Rows): number => events.filter((event) => countOf(event, rows) > 0).length;
  const modeFor = (rows: Rows): Mode => {
    const mode = specialize(job, profile, rows, setting);
    return { ...mode, rows, cost: new Demand(mode.job, mode.profile, rows).cost() };
  };
  const busy = modeFor(commonRows(events, profile.all, BUSY_BUDGET));
  if (!setting.mayFreeze) return [busy];

  let best = { modes: [busy], cost: 0.8 * busy.cost };
  let last = unrest(busy.rows);
  for (const budget of REST_BUDGETS) {
    const rows = commonRows(events, busy.rows, budget);
    const left = unrest(rows);
    if (left >= CALMER * last) continue;
    last = left;
    const rest = modeFor(rows);
    const share = countOf(rows) / profile.count;
    const cost =
      share * rest.cost +
      (1 - share) * MISS_COST * new Demand(busy.job, busy.profile, without(busy.rows, rows)).cost();
    if (cost < best.cost) best = { modes: [busy, rest], cost };
  }
  return best.modes;
}
