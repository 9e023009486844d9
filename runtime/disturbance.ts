// The changes of the state that triggers, latches and loops have yet to see.

import type { Reach } from './model.js';

export class Disturbance {
  private all = false;
  private readonly sections = new Set<number>();
  /** A thread adds the same after each of its steps. */
  private last: Reach | undefined;

  get isPending(): boolean {
    return this.all || this.sections.size > 0;
  }

  add(reach: Reach): void {
    if (reach === 'all') this.all = true;
    else if (reach !== this.last) for (const section of reach) this.sections.add(section);
    this.last = reach;
  }

  /** Gives all that was added, the sections ascending, and forgets it. */
  take(): Reach {
    const reach = this.all ? 'all' : [...this.sections].sort((a, b) => a - b);
    if (this.sections.size > 0) this.sections.clear();
    this.all = false;
    this.last = undefined;
    return reach;
  }
}
