// The muxes that join the arms of an `if` or a `case`.

import type { NodeId } from '../../lgraph/graph.js';
import type { Logic } from '../../lgraph/logic.js';
import type { CaseTable } from '../../lgraph/ops.js';
import type { Choice } from './values.js';

/** Past this many branches in a row that leave a variable alone, one mux stands for all of them. */
const MAX_HOLDING_BRANCHES = 16;

/** Arm `i` is taken when condition `i` is the first that holds, and one more arm when none does. */
export function priorityChoice(logic: Logic, conditions: readonly NodeId[]): Choice {
  const anyUpTo = [conditions[0]];
  const anyBefore = (arm: number): NodeId => {
    for (let next = anyUpTo.length; next < arm; next++) {
      anyUpTo.push(logic.binary('or', anyUpTo[next - 1], conditions[next]));
    }
    return anyUpTo[arm - 1];
  };
  return (values, earlier) => {
    let result = values.get(conditions.length) ?? earlier;
    let next = conditions.length;
    const holdDownTo = (first: number): void => {
      if (earlier === undefined || result === undefined || result === earlier) return;
      if (next - first > MAX_HOLDING_BRANCHES) result = logic.mux(anyBefore(next), earlier, result);
      else for (let arm = next - 1; arm >= first; arm--) result = logic.mux(conditions[arm], earlier, result);
    };
    for (const [arm, value] of [...values].reverse()) {
      if (arm === conditions.length) continue;
      holdDownTo(arm + 1);
      result = result === undefined ? value : logic.mux(conditions[arm], value, result);
      next = arm;
    }
    holdDownTo(0);
    return result as NodeId;
  };
}

export function caseChoice(logic: Logic, selector: NodeId, table: CaseTable): Choice {
  return (values, earlier) =>
    logic.select(selector, table, values, earlier ?? [...values.values()][values.size - 1]);
}
