// The public types of checkpoints and history.

import type { LoadOptions, TraceOptions } from '../api/types.js';

export interface RestoreOptions {
  /** The file of a transform history. A guess is added to it, where it can be corrected. */
  readonly transforms?: string;
}

/** By default, those of the simulation that is forked. */
export type ForkOptions = Pick<LoadOptions, 'onOutput' | 'onWarning' | 'imports'>;

export interface HistoryOptions {
  /** The cycles between checkpoints. By default they are spaced so that they take about 1% of the time. */
  readonly checkpointEvery?: number;
  /** The bytes that it may take, but for its first and last checkpoint. By default 256 MB. */
  readonly budget?: number;
}

/** The end of a cycle, or a time such as `'20ns'`. */
export type Moment = number | { readonly time: string | number };

export interface PastTraceOptions extends Pick<TraceOptions, 'scopes'> {
  /** The first and the last cycle or time to write. */
  readonly from?: Moment;
  readonly to?: Moment;
}

/** The past of a simulation. */
export interface History {
  /** The first and the last cycle that it can go to. */
  readonly first: number;
  readonly last: number;
  /** About the memory that it takes. */
  readonly bytes: number;
  /**
   * Puts the simulation where a run to that moment left it. From there a run follows the record, in silence, until
   * it ends; a poke or any other change forgets the rest of the record.
   */
  goTo(moment: Moment): void;
  /** Writes a VCD file of a window of the past, by default all of it. The simulation stays where it is. */
  trace(path: string, options?: PastTraceOptions): void;
  /** Keeps no more. */
  stop(): void;
}
