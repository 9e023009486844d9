// All that system tasks remember between calls, as plain data that a checkpoint can save.

import type { TaskHost } from '../task-interface.js';
import type { Entries } from './entries.js';

/** The least growth of the heap between two sweeps. */
export const MIN_BUDGET_BYTES = 2 ** 20;

/** The arguments of `$timeformat`. */
export interface TimeFormat {
  /** A power of ten of a second. */
  readonly unit: number;
  readonly precision: number;
  readonly suffix: string;
  readonly width: number;
}

export interface OpenFile {
  readonly path: string;
  /** `r`, `w` or `a`, with or without a `+`. */
  readonly mode: string;
  /** Of the next byte to read or write. */
  position: number;
  /** As this simulation found it or left it. */
  size: number;
  /** Bytes from `$ungetc`, the next to be read last. */
  pushedBack: number[];
  /** A read has met the end. */
  ended: boolean;
}

/** A queue, a dynamic array or an associative array. */
export interface Collection {
  readonly entries: Entries;
  /** What an associative array gives for a key that it lacks. */
  readonly fallback?: bigint;
}

export interface TaskState {
  randomSeed: number;
  urandomSeed: number;
  timeFormat: TimeFormat;
  /** By handle. */
  readonly strings: Map<number, string>;
  readonly collections: Map<number, Collection>;
  lastHandle: number;
  /** Bytes of new strings and collections before the heap's next sweep. */
  heapBudget: number;
  /** By descriptor: a single bit for a channel, or a number from 2 ** 31 up. */
  readonly files: Map<number, OpenFile>;
  /** What `$ferror` reports: the last file operation's failure, or code 0. */
  fileError: { readonly code: number; readonly text: string };
}

export function defaultTimeFormat(host: TaskHost): TimeFormat {
  return { unit: host.timePrecision, precision: 0, suffix: '', width: 20 };
}

/** The values in the heap never change, so they are shared. */
export function copyOf(state: TaskState): TaskState {
  const files = [...state.files].map(([key, file]): [number, OpenFile] => [
    key,
    { ...file, pushedBack: [...file.pushedBack] },
  ]);
  return {
    ...state,
    strings: new Map(state.strings),
    collections: new Map(state.collections),
    files: new Map(files),
  };
}

export function initialState(host: TaskHost): TaskState {
  return {
    randomSeed: 0,
    // The generator starts alike from seeds that are close, so spread them.
    urandomSeed: Math.imul(host.seed, 0x9e3779b1),
    timeFormat: defaultTimeFormat(host),
    strings: new Map([[0, '']]),
    collections: new Map([[0, { entries: undefined }]]),
    lastHandle: 0,
    heapBudget: MIN_BUDGET_BYTES,
    files: new Map(),
    fileError: { code: 0, text: '' },
  };
}
