// What the pool and its workers say to each other, as plain data.

/** The files in a run's folder. */
export const FILES = { log: 'output.log', before: 'before.ckpt', end: 'end.ckpt' } as const;

/** A timer that is set for longer goes off at once. */
export const MAX_TIMER_MS = 2 ** 31 - 1;

export interface Job {
  readonly name: string;
  /** Those of `sluice run`. */
  readonly args: readonly string[];
  readonly folder: string;
  /** Jobs with one number can share a compiled design. A testbench script has none. */
  readonly design: number | undefined;
  /** Whether it runs a user's JavaScript, whose state must not reach another run. */
  readonly needsOwnProcess: boolean;
  /** The job whose last checkpoint it starts from. */
  readonly after: string | undefined;
  /** In milliseconds. */
  readonly timeout: number;
}

export interface Order {
  readonly job: Job;
  /** Designs that no job needs any more. */
  readonly drop: readonly number[];
}

export const STATUSES = ['passed', 'failed', 'timeout', 'crashed', 'error', 'skipped'] as const;
export type Status = (typeof STATUSES)[number];

export interface Verdict {
  readonly status: Status;
  /** Why it did not pass. */
  readonly message?: string;
  readonly cycles?: number;
  /** The cycle that it started from. */
  readonly firstCycle?: number;
  /** The cycle of the checkpoint that it left. */
  readonly savedCycle?: number;
}

export type News =
  /** The time limit counts from now. */
  | { readonly kind: 'started'; readonly compiled: boolean }
  | { readonly kind: 'joined'; readonly firstCycle: number }
  /** The simulation has ended, and what is left is to save a checkpoint. */
  | { readonly kind: 'saving' }
  | { readonly kind: 'ended'; readonly verdict: Verdict };
