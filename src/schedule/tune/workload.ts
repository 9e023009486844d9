// Says where in the source the work of a sampled update goes, and how much of its state changes.

import type { Location } from '../../support/source.js';
import type { Job } from '../words/word.js';
import { Demand } from './demand.js';
import { findModes } from './modes.js';
import type { Profile } from './profile.js';
import { countOf, without, type Rows } from './rows.js';
import type { Setting } from './specialize.js';

/** Each figure is for a mean call of the update. */
export interface Tally {
  readonly loc: Location | undefined;
  readonly operations: number;
  /** Words of registers, and those of them that change. */
  readonly registers: number;
  readonly changes: number;
}

function operationsIn(job: Job, profile: Profile, rows: Rows): Tally[] {
  const { nodes } = job.words;
  const demand = new Demand(job, profile, rows);
  const share = countOf(rows) / profile.count;
  // Words that the compiler made go with a word that uses them, or else with an operand.
  const places = nodes.map(({ loc }) => loc);
  for (let id = nodes.length - 1; id >= 0; id--) for (const arg of nodes[id].args) places[arg] ??= places[id];
  nodes.forEach(({ args }, id) => (places[id] ??= places[args[0]]));
  return nodes.map((_, id) => ({
    loc: places[id],
    operations: share * demand.work(id),
    registers: 0,
    changes: 0,
  }));
}

/** With a setting, the work is that of the tuned code. `placeOf` gives where a resource is declared. */
export function tallyOf(
  job: Job,
  profile: Profile,
  setting: Setting | undefined,
  placeOf: (resource: string) => Location | undefined,
): Tally[] {
  const modes = setting ? findModes(job, profile, new Demand(job, profile, profile.all), setting) : [];
  const levels = [{ job, profile, rows: profile.all }, ...modes];
  const work = levels.flatMap((level, index) => {
    const deeper = levels.at(index + 1)?.rows;
    return operationsIn(level.job, level.profile, deeper ? without(level.rows, deeper) : level.rows);
  });
  const state = job.registers.map(({ site, value, held = value }): Tally => {
    const changed = profile.differences(value, held);
    const changes = changed ? countOf(changed) / profile.count : 0;
    return { loc: placeOf(site.resource), operations: changes, registers: 1, changes };
  });
  return [...work, ...state].filter(({ operations, registers }) => operations + registers > 0);
}
