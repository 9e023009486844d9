// The types of the live API.

import type { Condition, LoadOptions, StopReason, TraceOptions, Value } from '../api/types.js';
import type { ElfOptions } from '../riscv/index.js';

export interface LiveOptions extends Omit<
  LoadOptions,
  'imports' | 'keep' | 'repipe' | 'collapse' | 'jitter'
> {
  /** A module whose default export takes the simulation, to attach devices. Its other functions are DPI-C imports. */
  readonly testbench?: string;
  readonly elf?: ElfOptions & { readonly path: string };
  /** Inputs that have a value from the start. */
  readonly inputs?: Readonly<Record<string, Value>>;
  /** Inputs that have the given level for the first `resetCycles`, and then the other. */
  readonly reset?: Readonly<Record<string, Value>>;
  /** By default 10. */
  readonly resetCycles?: number;
  /** For fluid inputs, once reset is over. */
  readonly tokens?: Readonly<Record<string, readonly Value[]>>;
  /** Whether saving a source reloads it. By default it does. */
  readonly watch?: boolean;
  /** A reload restarts at the last checkpoint that is at least this many cycles back. By default 10,000. */
  readonly lookback?: number;
  /** Threads that check the history. By default one for each processor, up to 8. */
  readonly workers?: number;
  /** Cycles between checkpoints. By default they come as often as costs little. */
  readonly checkpointEvery?: number;
  /** Bytes that the history may take. By default 256 MB. */
  readonly budget?: number;
  /** The file of the register transform history, which is read before each reload, and added to. */
  readonly transforms?: string;
  readonly onEvent?: (event: LiveEvent) => void;
}

export type LiveListeners = Pick<LiveOptions, 'onEvent' | 'onOutput' | 'onWarning'>;

export interface LiveRunOptions {
  readonly cycles?: number;
  readonly until?: Condition;
  readonly time?: string | number;
}

export type LiveStop = Exclude<StopReason, 'timeout'> | 'interrupt';

export interface LiveStatus {
  readonly cycle: number;
  readonly time: number;
  /** Why the last run ended, if the simulation is still where that left it. */
  readonly stop: LiveStop | undefined;
  readonly failures: readonly string[];
  /** It rests on checkpoints of an earlier version of the design, which are not yet checked. */
  readonly provisional: boolean;
  /** The watched signals. One that an edit has removed has no value. */
  readonly watched: ReadonlyMap<string, bigint | undefined>;
}

/** The edited design does not arrive at the checkpoint of cycle `to` from that of cycle `from`. */
export interface Divergence {
  readonly from: number;
  readonly to: number;
  /** The first few: what the checkpoint has, and what the edited design gives. */
  readonly differences: readonly { readonly name: string; readonly before: string; readonly after: string }[];
}

/** In the order in which a reload gives them. */
export type LiveEvent =
  /** The simulation is as it was. */
  | { readonly kind: 'broken'; readonly message: string }
  | { readonly kind: 'unchanged' }
  /** The new code is running, from cycle `from`. `milliseconds` count from the start of the reload. */
  | {
      readonly kind: 'swapped';
      readonly changed: readonly string[];
      readonly from: number;
      readonly milliseconds: number;
    }
  /** A guessed rename, dropped state, an input that nothing drives. */
  | { readonly kind: 'note'; readonly message: string }
  | { readonly kind: 'result'; readonly status: LiveStatus; readonly milliseconds: number }
  /** The result stands. `since` is 0 unless the history starts at a loaded checkpoint, or has lost its start. */
  | {
      readonly kind: 'consistent';
      readonly since: number;
      readonly intervals: number;
      readonly milliseconds: number;
    }
  | ({ readonly kind: 'diverged' } & Divergence)
  | { readonly kind: 'corrected'; readonly status: LiveStatus }
  /** Something went wrong after the swap, with no call waiting to hear of it. */
  | { readonly kind: 'error'; readonly message: string };

export interface InstanceInfo {
  /** Empty for the top. */
  readonly path: string;
  readonly module: string;
  /** `file:line:col` of the module. */
  readonly source: string;
}

/** A simulation that follows its sources. Calls that give a promise take effect one after another. */
export interface LiveSimulation {
  readonly status: LiveStatus;
  /** @internal The cycle that a replay or a trace has reached, while there is one. */
  readonly replaying: number | undefined;
  /** @internal */
  readonly fluidInputs: readonly string[];
  /** As the option. */
  lookback: number;
  /** @internal The signals whose values `status` has. */
  readonly watched: ReadonlySet<string>;
  /** The error of the last reload, until the sources compile again. */
  readonly broken: string | undefined;

  peek(name: string): bigint;
  /** Adds a signal to those whose values `status` has. */
  watch(name: string): void;
  unwatch(name: string): void;
  /** Every signal's hierarchical name. */
  signals(): Iterable<string>;
  instances(): Iterable<InstanceInfo>;
  /** The cycles of the checkpoints in memory, the oldest first. */
  checkpoints(): number[];

  /** A poke, release or send is a part of the history, and happens again in a replay. */
  poke(name: string, value: Value): Promise<void>;
  release(name: string): Promise<void>;
  send(port: string, tokens: Value | readonly Value[]): Promise<void>;
  /** A reload may happen in the middle, and the run then goes on in the new design. */
  run(options?: LiveRunOptions): Promise<LiveStop>;
  /** Stops a run, a trace, or a replay that corrects a result. */
  interrupt(): void;
  goTo(cycle: number): Promise<void>;
  save(path: string): Promise<void>;
  /** The history starts anew there. */
  load(path: string): Promise<void>;
  /** Writes a VCD file of cycles that have been run. */
  trace(path: string, options?: TraceOptions): Promise<void>;

  /**
   * Compiles what has changed, and gives its names once the result is there, which may be provisional. With `force`
   * it replays even so, as for a changed memory image. A broken edit is thrown.
   */
  reload(options?: { readonly force?: boolean }): Promise<readonly string[]>;
  /** Puts another module, of the design or of `file`, in the place of one instance, and reloads. */
  swap(instance: string, module: string, file?: string): Promise<void>;
  unswap(instance: string): Promise<void>;
  /** Reloads with another testbench module, or with none. */
  useTestbench(path: string | undefined): Promise<void>;
  /** @internal Waits until the calls so far are done. */
  idle(): Promise<void>;
  /** Waits for the calls so far, and for the check and the correction. */
  settled(): Promise<LiveStatus>;

  /** Another simulation with the same state and history. */
  copy(listeners?: LiveListeners): Promise<LiveSimulation>;
  /** Stops watching and checking, and runs `final` blocks. */
  close(): Promise<void>;
}
