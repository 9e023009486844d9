// A plan says what each entry point of an engine does, still in terms of LGraph nodes. Triggers have become
// ordinary state and logic. The interpreter runs a plan as it is; the other back ends compile it.

import type { Model } from '../../../runtime/model.js';
import type { Cell, Layout } from '../../../runtime/state.js';
import type { Graph, NodeId, Process, Write } from '../../lgraph/graph.js';
import type { Optimizations } from '../../support/optimizations.js';

export interface GuardedWrite extends Write {
  readonly enable: NodeId;
}

export type StageEntry = 'update' | 'latch';

export type GuardedCall = { readonly enable: NodeId } & (
  | { readonly kind: 'task'; readonly site: number; readonly operands: readonly NodeId[] }
  /** `inputs` are those of the stage's plan, which has more than its graph. */
  | {
      readonly kind: 'stage';
      readonly instance: number;
      readonly entry: StageEntry;
      readonly inputs: readonly NodeId[];
    }
);

/** Reads every operand, then calls and writes, each in order. */
export interface Transfer {
  readonly calls: readonly GuardedCall[];
  readonly writes: readonly GuardedWrite[];
}

/** A graph without loops or wires, and where its storage lies. */
export interface Placed {
  readonly graph: Graph;
  readonly cells: readonly Cell[];
}

export interface ProgramPlan {
  /** Its number in the model. */
  readonly number: number;
  readonly code: Process['code'];
  /** For each instruction that the runtime does, what to leave in the scratch limbs, one value after another. */
  readonly operands: readonly (readonly NodeId[])[];
}

export interface StagePlan extends Placed {
  readonly layout: Layout;
  /** For each of the graph's instances. */
  readonly children: readonly { readonly stage: StagePlan; readonly offset: number }[];
  /** Also lets latches follow, as the state is about to change. */
  readonly update: Transfer;
  readonly latch: Transfer;
  readonly programs: readonly ProgramPlan[];
}

/** One edge of the clock, with only the work that this edge can cause. */
export interface EdgePlan {
  /** Advances the time and changes the clock. */
  readonly toggle: Transfer;
  readonly detect: Transfer;
  /** Whether it triggers stores or effects. */
  readonly fires: 'always' | 'sometimes' | 'never';
  /** Whether a thread may be waiting for it. */
  readonly awaited: boolean;
}

export interface CyclePlan {
  readonly rise: EdgePlan;
  readonly fall: EdgePlan;
  /** Looks at the triggers that an update can change. */
  readonly redetect: Transfer;
}

export interface Plan {
  readonly model: Model;
  readonly root: StagePlan;
  /** Children first, the root last. */
  readonly stages: readonly StagePlan[];
  readonly iterate: Transfer;
  /** One for each section of the triggers, and of the samples. */
  readonly detects: readonly Transfer[];
  readonly samples: readonly Transfer[];
  /** Absent without a clock, or with a combinational loop. */
  readonly cycle: CyclePlan | undefined;
  /** The scratch limbs that operands need. */
  readonly operandLimbs: number;
  readonly optimizations: Optimizations;
}

/** Values to compute from the state, and to leave in scratch limbs one after another. */
export interface ProbePlan extends Placed {
  readonly values: readonly NodeId[];
}
