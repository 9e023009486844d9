// Everything about a paused simulation, as plain data that is keyed by name. A snapshot is never changed, so
// several may share parts, and one can be posted to a worker.

import type { Program } from './model.js';
import type { PlainData } from './plain-data.js';
import type { Bounds, ValueType } from './task-interface.js';
import type { DumpState } from './tasks/dump.js';
import type { TaskState } from './tasks/state.js';

/** A register, a latch or a memory. */
export interface CellShape {
  readonly width: number;
  readonly depth: number;
  readonly type: ValueType;
  /** Those that a memory was declared with. */
  readonly dimensions: readonly Bounds[];
  /**
   * `input` holds one of the top's, `link` is a part of a fluid register, `sleep` lets a stage rest, and `hidden` is
   * any other that Sluice made.
   */
  readonly role: 'declared' | 'input' | 'link' | 'sleep' | 'hidden';
}

export interface SavedCell extends CellShape {
  /** In limbs, from the start of the pages. */
  readonly offset: number;
}

/** A step at which a thread can be while others run. */
export interface Pause {
  readonly kind: string;
  /** Of the step itself, and of the code that leads to it from the pause before. */
  readonly hash: string;
  readonly lead: string;
}

/** A process that has a pause. */
export interface SavedProcess {
  /** The path of its instance. */
  readonly scope: string;
  readonly start: Program['start'];
  readonly where: string;
  readonly hash: string;
  readonly pauses: readonly Pause[];
  /** The hidden storage that it writes, in order, without the scope. An edit elsewhere may renumber these names. */
  readonly locals: readonly string[];
}

/** The hierarchical names of the two ports of a fluid register. */
export interface SavedLink {
  readonly writer: string;
  readonly reader: string;
}

/** What all snapshots of one build have in common. Names lack the top module's. */
export interface SavedDesign {
  readonly top: string;
  /** Changes with any edit of the logic. */
  readonly hash: string;
  /** Changes with the names and sizes of the state. A transform history leads from one version to another. */
  readonly version: string;
  /** The same for builds whose state lies alike, byte for byte. A file has none. */
  readonly arrangement?: string;
  readonly timescale: { readonly unit: number; readonly precision: number };
  readonly cells: ReadonlyMap<string, SavedCell>;
  /** The registers that were optimized away. */
  readonly absent: ReadonlyMap<string, CellShape>;
  readonly processes: readonly SavedProcess[];
  readonly links: readonly SavedLink[];
}

/** Threads refer to each other by their places in `Schedule.threads`. */
export interface SavedThread {
  readonly process: number;
  /** The number of its pause; or `start`; or `end`, for one that has ended while its descendants go on. */
  readonly at: number | 'start' | 'end';
  /** Who forked it, and at which pause. */
  readonly parent?: { readonly thread: number; readonly at: number };
  readonly joining?: { readonly threads: readonly number[]; readonly left: number };
}

/** A non-blocking write that has yet to take effect. */
export interface SavedWrite {
  readonly cell: string;
  readonly word: number;
  readonly value: bigint;
  readonly mask: bigint;
}

export type SavedEvent =
  | { readonly time: number; readonly thread: number }
  | { readonly time: number; readonly writes: readonly SavedWrite[] };

export interface Schedule {
  /** Parents first. One that neither joins, waits nor has an event is ready. */
  readonly threads: readonly SavedThread[];
  /** In the order in which they began to wait, each with how often its trigger must still fire. */
  readonly waiting: readonly { readonly thread: number; readonly times: number }[];
  /** In the order in which they will happen. */
  readonly events: readonly SavedEvent[];
}

/** The state in pieces of `PAGE_BYTES`. One that is all zeros is left out. */
export type Pages = readonly (Uint8Array | undefined)[];

export interface Snapshot {
  readonly design: SavedDesign;
  readonly pages: Pages;
  /** Whether time 0 has happened. */
  readonly started: boolean;
  /** In ticks. */
  readonly time: number;
  readonly cycle: number;
  readonly finished: boolean;
  readonly failures: readonly string[];
  readonly seed: number;
  readonly plusargs: readonly string[];
  readonly schedule: Schedule;
  /** The nets in combinational loops, which may hold state. */
  readonly loops: ReadonlyMap<string, bigint>;
  /** The nets that a poke holds. */
  readonly pokes: ReadonlyMap<string, bigint>;
  readonly tasks: TaskState;
  readonly dump: DumpState;
  /** What devices and the testbench declared, by their names. */
  readonly testbench: ReadonlyMap<string, PlainData>;
  /** The devices that have yet to hear that their condition stopped holding. */
  readonly busyDevices: readonly string[];
}
