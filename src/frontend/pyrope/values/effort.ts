// Counts the work of a compilation, so that a short program cannot ask for work without end.
//
// A step is about what it takes to evaluate a name. One operation on a wide integer or a long tuple takes many, so
// each primitive whose work grows with its operands pays for itself. A compilation never yields, so one count will do.

import { LIMITS } from '../../../support/limits.js';
import { Fault } from './fault.js';

let steps = 0;

export function startCounting(): void {
  steps = 0;
}

export function spend(more: number): void {
  steps += more;
  if (steps <= LIMITS.constantSteps) return;
  throw new Fault(
    `the design has not finished compiling after ${LIMITS.constantSteps} steps; does a loop never end?`,
  );
}
