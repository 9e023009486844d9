// Loads a design so that it is tuned after a few cycles, from very few samples, and again whenever that goes stale.

import { recipeFor } from '../../src/api/recipe.js';
import { Session } from '../../src/api/session.js';
import { Simulator } from '../../src/api/simulation.js';
import type { LoadOptions } from '../../src/api/types.js';
import type { Backend } from '../../src/backend/backend.js';
import type { Design } from '../../src/lgraph/graph.js';
import type { Kernel } from '../../src/schedule/kernel/ir.js';
import { Tuner } from '../../src/schedule/tune/tuner.js';

export function loadTuning(design: Design, options: LoadOptions, rows = 24) {
  const recipe = recipeFor(design, options);
  const pace = { delay: () => 0, rows, minRows: 2, patience: 0 };
  const backend: Backend = {
    ...recipe.backend,
    engine: (plan, host) => recipe.backend.engine(plan, host, pace),
  };
  return new Simulator(new Session({ ...recipe, backend }, options));
}

/** The kernels that are tuned during an action. */
export function tunedKernels(action: () => void) {
  const kernels: Kernel[] = [];
  const { tuned } = Tuner.prototype;
  Tuner.prototype.tuned = function (...args) {
    const result = tuned.apply(this, args);
    kernels.push(result.kernel);
    return result;
  };
  try {
    action();
  } finally {
    Tuner.prototype.tuned = tuned;
  }
  return kernels;
}
