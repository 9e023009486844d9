// The work of elaborating one design. Loops, calls and `let`s multiply one another, so it is bounded as a whole.

import { errorAt } from '../../../support/diagnostics.js';
import { checkHeap } from '../../../support/heap.js';
import { LIMITS } from '../../../support/limits.js';
import type { Location } from '../../../support/source.js';

/** A step is about the time and the memory of binding one operand. These take more or less. */
export const STEPS = {
  scope: 2,
  variable: 2,
  /** A word of an array that is handled word by word. */
  word: 2,
  /** A step of a constant function. */
  evaluated: 1 / 8,
  /** A bit of a value. */
  bit: 1 / 512,
} as const;

const HEAP_CHECK_STEPS = 2 ** 15;

export class Effort {
  /** Where the work was last. */
  place: Location | undefined;
  spent = 0;
  private nextHeapCheck = HEAP_CHECK_STEPS;

  /** What is written out in the source does not count. */
  constructor(private readonly tokens: number) {}

  spend(steps: number, loc = this.place): void {
    this.place = loc;
    this.spent += steps;
    if (this.spent >= this.nextHeapCheck) {
      this.nextHeapCheck = this.spent + HEAP_CHECK_STEPS;
      checkHeap(loc);
    }
    if (this.spent <= LIMITS.elaborationSteps + this.tokens) return;
    throw errorAt(
      loc,
      `elaborating the design takes more than the limit of ${LIMITS.elaborationSteps} steps: the loops, calls or arrays around this multiply`,
    );
  }
}
