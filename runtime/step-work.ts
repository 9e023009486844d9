// Counts the work of a time step, so that one which does not end is stopped: by a limit, or sooner by Ctrl-C.

import { Script } from 'node:vm';
import { Interruption, SluiceError } from './errors.js';
import { RUN_LIMITS } from './limits.js';
import { SLICE } from './model.js';

/** Ctrl-C lets a shorter step end, since a simulation cannot go on from the middle of one. */
const LONG_MS = 1000;

export class StepWork {
  /** The place of the process that ran last. */
  culprit: string | undefined;
  private work = 0;
  /** The work at which to look at the real time next, and what the first look saw. */
  private nextLook = SLICE;
  private since: number | undefined;

  constructor(private readonly slowness: number) {}

  restart(): void {
    this.work = 0;
    this.nextLook = SLICE;
    this.since = this.culprit = undefined;
  }

  spend(work: number, times = 1): void {
    this.work += (work + this.slowness) * times;
    if (this.work >= RUN_LIMITS.stepWork)
      throw new SluiceError(this.blame('keeps running without letting time advance'));
  }

  /** Whether the step keeps a listener for Ctrl-C waiting. With none, the signal ends the process by itself. */
  needsGuard(): boolean {
    if (this.work < this.nextLook) return false;
    const now = performance.now();
    this.since ??= now;
    this.nextLook = this.work + SLICE;
    return now - this.since > LONG_MS && process.listenerCount('SIGINT') > 0;
  }

  /** Runs more of the step, in a way that Ctrl-C can stop. */
  guard(rest: () => void): void {
    this.nextLook = Infinity;
    try {
      new Script('rest()').runInNewContext({ rest }, { breakOnSigint: true, displayErrors: false });
    } catch (error) {
      if ((error as NodeJS.ErrnoException | undefined)?.code !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED')
        throw error;
      process.emit('SIGINT', 'SIGINT');
      throw new Interruption(this.blame('was interrupted before it let time advance'));
    } finally {
      this.nextLook = this.work;
    }
  }

  private blame(deed: string): string {
    return this.culprit === undefined
      ? `error: a flop that clocks or resets itself ${deed}`
      : `${this.culprit}: error: this process ${deed}`;
  }
}
