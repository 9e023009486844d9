// What outlives a call cannot use the call's automatic variables.

import type { Expression, Variable } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { variablesIn } from '../logic/accesses.js';

/** The variables of automatic tasks and functions, with their names in the source. */
export const automaticVariables = new WeakMap<Variable, string>();

export function refuseAutomatic(values: readonly Expression[], user: string, loc: Location): void {
  const name = variablesIn(values)
    .map((variable) => automaticVariables.get(variable))
    .find(Boolean);
  if (name) throw errorAt(loc, `'${name}' is automatic, so ${user} cannot use it`);
}
