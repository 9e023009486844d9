// What a profile tells the control tree about the place that it is at.

import type { NodeId } from '../../lgraph/graph.js';
import type { CaseTable } from '../../lgraph/ops.js';

/** Each answer is absent where the profile has none. */
export interface Odds {
  /** The sampled cycles that came here. */
  readonly visits: number;
  /** What a branch is charged, in operations, for going its less usual way. */
  readonly surprise: number;
  /** The share of the visits to this place that pick each arm of a table. */
  shares(selector: NodeId, table: CaseTable): readonly number[] | undefined;
  /** For the place inside these arms. */
  within(selector: NodeId, table: CaseTable, arms: readonly number[]): Odds;
}

/** How often a bit is 1. */
export interface Chance extends Pick<Odds, 'surprise'> {
  readonly share: number;
}
