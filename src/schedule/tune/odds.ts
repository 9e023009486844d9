// The odds of branches, from a profile.

import type { Odds } from '../control/odds.js';
import { BOOLEAN, type Choice } from '../control/scope.js';
import type { Profile } from './profile.js';
import { addRows, both, countOf, noRows, without, type Rows } from './rows.js';

export function oddsOf(profile: Profile, rows: Rows, surprise: number): Odds {
  const total = countOf(rows);
  const rowsByArm = (selector: number, table: Choice['table']): readonly Rows[] | undefined => {
    if (table !== BOOLEAN) return profile.rowsByArm({ selector, table });
    const truth = profile.truth(selector);
    return truth && [truth, without(profile.all, truth)];
  };
  return {
    visits: total,
    surprise,
    shares: (selector, table) =>
      total > 0 ? rowsByArm(selector, table)?.map((arm) => countOf(arm, rows) / total) : undefined,
    within(selector, table, arms) {
      const byArm = rowsByArm(selector, table);
      if (!byArm) return this;
      const inside = noRows(profile.count);
      for (const arm of arms) addRows(inside, byArm[arm]);
      return oddsOf(profile, both(inside, rows), surprise);
    },
  };
}
