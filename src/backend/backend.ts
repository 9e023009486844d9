// What every back end offers.

import type { Engine, EngineHost } from '../../runtime/model.js';
import type { Block } from '../../runtime/state.js';
import type { Plan, ProbePlan } from '../schedule/plan/plan.js';
import type { Profiler } from './profiler.js';
import type { Pace } from './tiers.js';

export interface CompiledProbe {
  /** Starts with the probe's values. */
  readonly scratch: Block;
  /** Computes them, and gives the first limb. */
  readonly run: () => number;
}

export interface BuiltEngine extends Engine {
  /** Has a profiler watch the engine from now on, which is before its first cycle. The interpreter has none. */
  profile?(): Profiler;
}

export interface Backend {
  engine(plan: Plan, host: EngineHost, pace?: Pace): BuiltEngine;
  probe(plan: ProbePlan, state: Block): CompiledProbe;
  /** A probe of one bit, in the form that this back end's cycle loop calls fastest. */
  condition(plan: ProbePlan, state: Block): () => number;
}
