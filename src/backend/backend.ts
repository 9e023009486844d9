// What every back end offers.

import type { EngineFactory } from '../../runtime/machine.js';
import type { Block } from '../../runtime/state.js';
import type { Plan, ProbePlan } from '../schedule/plan/plan.js';

export interface CompiledProbe {
  /** Starts with the probe's values. */
  readonly scratch: Block;
  /** Computes them, and gives the first limb. */
  readonly run: () => number;
}

export interface Backend {
  engine(plan: Plan): EngineFactory;
  probe(plan: ProbePlan, state: Block): CompiledProbe;
}
