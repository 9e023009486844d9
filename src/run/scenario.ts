// A run without a testbench, as plain data: what `sluice run` performs and `sluice compare` performs twice.

import type { LoadOptions, RunOptions, Simulation, StopReason, TraceOptions } from '../api/types.js';
import type { ElfOptions } from '../riscv/index.js';

export interface Scenario {
  readonly files: readonly string[];
  readonly options: LoadOptions;
  readonly elf?: ElfOptions & { readonly path: string };
  /** Inputs that have one value throughout. */
  readonly constants?: ReadonlyMap<string, bigint>;
  /** One-bit inputs that have the given level for the first cycles, and the other level from then on. */
  readonly reset?: { readonly levels: ReadonlyMap<string, bigint>; readonly cycles: number };
  /** For fluid inputs. They are offered in order, once reset is over. */
  readonly tokens?: ReadonlyMap<string, readonly bigint[]>;
  /** A checkpoint to start from, and the file of a transform history. */
  readonly restore?: { readonly path: string; readonly transforms?: string };
  /** Limits. The cycles of reset count too, but not those before a checkpoint. */
  readonly cycles?: number;
  readonly until?: string;
  readonly trace?: TraceOptions & { readonly path: string };
  /** Each is called once the program is loaded, before the first cycle. */
  readonly companions?: readonly ((sim: Simulation) => Companion | Promise<Companion>)[];
}

/** A feature that goes along with a run. */
export interface Companion {
  /** Runs one slice of the run, by calling `next` as often as it likes. */
  run?(options: RunOptions, next: (options: RunOptions) => StopReason): StopReason;
  /** Called after the last slice, while the simulation is still open. */
  end?(stop: Outcome['stop']): void | Promise<void>;
}

/** How a run ended. */
export interface Outcome {
  readonly stop: Exclude<StopReason, 'timeout' | 'until'> | 'interrupt';
  readonly cycles: number;
  /** The cycle of the checkpoint that it started from. */
  readonly firstCycle?: number;
  /** In the top module's time unit. */
  readonly time: number;
  readonly failures: readonly string[];
  /** The last value of each output port. */
  readonly ports: ReadonlyMap<string, bigint>;
  /** Real time, from time 0 to the end. */
  readonly seconds: number;
}

/** How a caller follows and stops a run. */
export interface Observer {
  readonly signal?: AbortSignal;
  /** Takes remarks that are neither output nor errors. */
  onNote?(message: string): void;
  /** Called when compiling, which `signal` cannot stop, is over. */
  onStart?(): void;
  /** Called several times a second. */
  onProgress?(cycles: number, seconds: number): void;
}
