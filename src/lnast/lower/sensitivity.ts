// What a combinational block waits for when it has to be a process.

import type { NodeId, Trigger } from '../../lgraph/graph.js';
import { errorAt } from '../../support/diagnostics.js';
import { LIMITS } from '../../support/limits.js';
import type { Block, Variable } from '../tree.js';
import { Expressions } from './expressions.js';
import { depthOf, isArray, type Places } from './places.js';
import type { Plan } from './plan.js';
import { referencesIn, variablesIn } from './usage.js';

export function sensitivityOf(places: Places, plan: Plan, block: Block): Trigger[] {
  const { assigned, exposed } = plan.usageOf(block);
  // A block is not waiting while it assigns, so its own blocking writes do not wake it.
  const isOwn = (variable: Variable): boolean =>
    block.runs !== 'assign' &&
    assigned.has(variable) &&
    plan.writersOf(variable).length === 1 &&
    !plan.driven.has(variable);
  // Such as the handle of a string literal. A variable of the user's could still be poked.
  const isFixed = (variable: Variable): boolean =>
    variable.name.includes('$$') &&
    plan.writersOf(variable).length === 1 &&
    plan.writersOf(variable)[0].runs === 'setup';
  const expressions = new Expressions(places.logic, places);
  const signals = new Set<NodeId>();
  const everyWord = new Set<Variable>();
  for (const reference of referencesIn(block.body)) {
    const { variable } = reference;
    if (variable.kind === 'temporary' || !exposed.has(variable) || isOwn(variable) || isFixed(variable))
      continue;
    const isComputed = isArray(variable) && variablesIn(reference.args[0]).some((used) => assigned.has(used));
    if (isComputed) everyWord.add(variable);
    else signals.add(expressions.lower(reference));
  }
  for (const variable of everyWord) {
    const depth = depthOf(variable);
    if (depth > LIMITS.sensitiveWords) {
      throw errorAt(
        block.loc,
        `this block cannot be turned into logic, so it must watch every word of '${variable.name}'; ` +
          `that is not supported for more than ${LIMITS.sensitiveWords} words`,
      );
    }
    for (let word = 0; word < depth; word++)
      signals.add(places.read(variable, places.addressOf(variable, word)));
  }
  return [...signals].map((signal) => ({ edge: 'change', signal }));
}
