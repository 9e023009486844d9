// Conditions on a design's signals, in the form in which they are compiled into the cycle loop.

import type { Graph, NodeId } from '../lgraph/graph.js';
import type { Logic } from '../lgraph/logic.js';
import { errorAt } from '../support/diagnostics.js';
import { targetOf, type Target } from './targets.js';
import type { Condition } from './types.js';
import { bitsOf } from './values.js';

export interface Test {
  /** The same only for tests that mean the same. */
  readonly key: string;
  readonly targets: readonly Target[];
  /** One bit, from the targets' values. */
  holds(values: readonly NodeId[], logic: Logic): NodeId;
}

export const TRUE: Test = { key: '1', targets: [], holds: (_, logic) => logic.constant(1, 1) };
export const FALSE: Test = { key: '0', targets: [], holds: (_, logic) => logic.constant(1, 0) };

export function testOf(top: Graph, condition: Condition): Test {
  const name = typeof condition === 'string' ? condition : (condition as { signal?: unknown } | null)?.signal;
  if (typeof name !== 'string') {
    throw errorAt(
      undefined,
      "a condition is a signal's name, or { signal, equals }; to test in TypeScript, attach a device",
    );
  }
  if (typeof condition !== 'string' && 'equals' in condition === 'differsFrom' in condition)
    throw errorAt(undefined, `a condition on '${name}' has either equals or differsFrom`);
  const target = targetOf(top, name);
  const [equals, given] =
    typeof condition === 'string'
      ? [false, 0]
      : 'differsFrom' in condition
        ? [false, condition.differsFrom]
        : [true, condition.equals];
  const bits = bitsOf(given, target.signal.width, name);
  return {
    key: `${target.name} ${target.element} ${equals} ${bits}`,
    targets: [target],
    holds: ([value], logic) => (equals ? logic.equals(value, bits) : logic.not(logic.equals(value, bits))),
  };
}
