// What a session tells a history: all that reaches the design from outside.

import type { Limits } from './drive.js';
import type { StopReason } from './types.js';
import type { Goals } from './watch.js';

/** Comments say what the name and the value are. */
export type StimulusKind =
  /** A signal, and a `Value`. */
  | 'poke'
  | 'release'
  /** A memory, and a `Value` for one word. */
  | 'write'
  /** No name, and perhaps a failure. */
  | 'finish'
  /** No name, and a message. */
  | 'fail'
  /** A fluid input, and tokens. */
  | 'send'
  /** A fluid output, and a `Readiness`. */
  | 'receive'
  /** A device's key, and whether its condition held. */
  | 'call'
  /** What a testbench declared, and its state as `PlainData`. */
  | 'state'
  /** An imported function, and its result; or a list of that and its outputs. */
  | 'import';

export interface Journal {
  /** Asked before a change. In a replay the log says what a device does, so the change is not to be made. */
  absorbs(name: string): boolean;
  /** Told after a change. One that is not news is not logged, but still leaves the recorded future. */
  record(kind: StimulusKind, name: string, value?: unknown, word?: number, isNews?: boolean): void;
  /** Gives a device its turn. One that `isRecalled` will be called again in a replay. */
  callDevice(key: string, isActive: boolean, isRecalled: boolean, call: () => void): void;
  /** Runs what a logged `send` or `receive` does to the ports. */
  onBehalf<Result>(action: () => Result): Result;
  callImport(name: string, boxes: readonly { value: unknown }[], call: () => unknown): unknown;
  /** Told when a device is attached, or state is declared. */
  welcome(): void;
  /** In place of `runWithDevices`. */
  run(limits: Limits, goals: Goals): StopReason;
}
