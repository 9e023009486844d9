// The types of the public API.

import type { TransformOptions } from '../passes/fluid/transform/index.js';

/** An input value. A negative one is stored in two's complement. */
export type Value = number | bigint | boolean;

/** A function that `import "DPI-C"` binds to. */
export type ImportedFunction = (...args: never[]) => unknown;

/** The widths of a top module's ports, as `sluice emit types` writes them. */
export interface PortWidths {
  readonly inputs: object;
  readonly outputs: object;
}

/** The ports of a design whose types are not known: any name passes. */
export interface AnyPorts {
  readonly inputs: Record<string, number>;
  readonly outputs: Record<string, number>;
}

/** A hierarchical name or an array's element, which types don't check. */
type InnerName = `${string}.${string}` | `${string}]`;
type Writable<Ports extends PortWidths> = (keyof Ports['inputs'] & string) | InnerName;
type Readable<Ports extends PortWidths> = (keyof Ports['outputs'] & string) | Writable<Ports>;

/** How source files become a design. */
export interface SourceOptions extends TransformOptions {
  /** The top module. By default, every module that nothing instantiates. */
  readonly top?: string;
  /** Folders searched for included files. */
  readonly includeDirs?: readonly string[];
  /** Folders searched for `NAME.v` or `NAME.sv` when no file defines module `NAME`. */
  readonly libraryDirs?: readonly string[];
  /** Macros, each with its text. */
  readonly defines?: Readonly<Record<string, string | number | bigint>>;
  /** Parameters of the top module. A string is source text: `"8'hff"`, `'"image.hex"'`. */
  readonly parameters?: Readonly<Record<string, string | number | bigint>>;
  /** Takes each warning, and the message of each `$warning`, `$error` and `$fatal`. By default they go to standard error. */
  readonly onWarning?: (message: string) => void;
}

export interface LoadOptions extends SourceOptions {
  /** The input to drive, or `false` for none. Found by itself when there is just one clock input. */
  readonly clock?: string | false;
  /** By default `auto`, which picks `wasm`. `interp` is the slow reference interpreter. */
  readonly backend?: 'auto' | 'wasm' | 'js' | 'interp';
  /**
   * With `outputs`, registers that cannot affect a port or a print are not simulated, which is faster;
   * peeking what depends on one is then an error. The default is `all`.
   */
  readonly keep?: 'all' | 'outputs';
  /** Optimizations to turn off, by name, or `all` of them. The results stay the same. */
  readonly disable?: readonly string[];
  /** What state without an initial value starts as. By default `zero`. */
  readonly xInit?: 'zero' | 'random';
  /** The seed of that, and of `$urandom`. By default 0. */
  readonly seed?: number;
  /** With or without their leading `+`. */
  readonly plusargs?: readonly string[];
  /** What `import "DPI-C"` binds to, by name. */
  readonly imports?: Readonly<Record<string, ImportedFunction>>;
  /** Takes the bytes that the design prints. By default they go to standard output. */
  readonly onOutput?: (bytes: Buffer) => void;
}

/** A signal that is not 0, or one that has or lacks a given value. Checked after each cycle, in generated code. */
export type Condition =
  | string
  | { readonly signal: string; readonly equals: Value }
  | { readonly signal: string; readonly differsFrom: Value };

export interface RunOptions {
  /** Stop after this many more cycles. */
  readonly cycles?: number;
  /** Stop after the first cycle at whose end this holds. */
  readonly until?: Condition;
  /** Stop at this time, such as `'20ns'`. A number counts in the top module's time unit.
   * A design with inputs gets there even if it has no event left. */
  readonly time?: string | number;
  /** Stop after about this many milliseconds of real time. */
  readonly timeout?: number;
}

/**
 * Why a run ended: an option's name, `finish`, or `idle` when no event is left. A fluid design in which nothing can
 * move is `idle` too, or else in `deadlock`, which is a failure.
 */
export type StopReason = 'cycles' | 'until' | 'time' | 'timeout' | 'finish' | 'idle' | 'deadlock';

/** What a device or a testbench remembers, for checkpoints to hold. */
export interface DeclaredState<Saved = unknown> {
  /** Unique in the simulation. */
  readonly name: string;
  /** Gives plain data, which is copied: primitives, arrays, plain objects, maps, sets and typed arrays. */
  save(): Saved;
  restore(saved: Saved): void;
}

/** A model of something outside the design. One that remembers anything between calls declares that. */
export interface Device extends Partial<DeclaredState> {
  /** The cycles after which it is called. By default, all. */
  readonly when?: Condition;
  /** Sees what the next rising edge will sample; that edge also samples what it pokes. */
  onCycle(): void;
  /** Called once when `when` stops holding: the place to lower a `ready`. */
  onIdle?(): void;
  /** Attaches a device like this one to a fork of the simulation. */
  onFork?(copy: Simulation): void;
}

/** Fast, repeated access to one signal or array element. */
export interface SignalHandle {
  readonly width: number;
  /** The bits as an unsigned number. A value past 2 ** 53 is an error. */
  get(): number;
  getBig(): bigint;
  set(value: Value): void;
}

/** Fast access to a memory. Words are numbered from 0: row-major, from each dimension's lowest index. */
export interface MemoryHandle {
  readonly name: string;
  readonly width: number;
  readonly depth: number;
  /** The declared index of word 0. */
  readonly first: number;
  get(word: number): number;
  getBig(word: number): bigint;
  set(word: number, value: Value): void;
}

export interface PortInfo {
  readonly name: string;
  readonly width: number;
}

export interface FluidPortInfo extends PortInfo {
  /** The plain ports that it is made of. */
  readonly data: string;
  readonly valid: string;
  readonly stop: string;
}

/**
 * The cycles in which a testbench takes a token: all, none, those of a pattern that repeats from cycle 1, or each
 * with a probability. Random cycles depend only on the seed, which is by default the simulation's, and on the port.
 */
export type Readiness =
  boolean | readonly (boolean | 0 | 1)[] | { readonly probability: number; readonly seed?: number };

export interface ReceiveOptions {
  /** By default `true`. */
  readonly ready?: Readiness;
  /** Takes each token after the cycle in which it moved, in place of the list. */
  readonly onToken?: (token: bigint) => void;
}

/** A fluid register. */
export interface LinkHandle {
  /** The hierarchical names of the fluid ports that it joins. */
  readonly from: string;
  readonly to: string;
  /** The none, one or two tokens in it, the oldest first. */
  tokens(): bigint[];
}

export interface TraceOptions {
  /** Only the signals in and below these scopes. */
  readonly scopes?: readonly string[];
  /** The first and the last cycle to write. */
  readonly from?: number;
  readonly to?: number;
}

/**
 * A running design. Names are hierarchical, with or without the top module's name in front:
 * `core.pc`, `soc.core.regs[5]`. Time 0 happens at the first peek or run, so inputs poked before that have
 * their values from the start. Touching a memory also runs it first, so that `initial` blocks don't undo a poke, and
 * so does a second poke that changes a one-bit input, so that its edge is seen.
 */
export interface Simulation<Ports extends PortWidths = AnyPorts> {
  /** The top module's name. */
  readonly top: string;
  readonly inputs: readonly PortInfo[];
  readonly outputs: readonly PortInfo[];
  readonly fluidInputs: readonly FluidPortInfo[];
  readonly fluidOutputs: readonly FluidPortInfo[];
  /** The driven input, or else the clock that the testbench generates, if there is one. */
  readonly clock: string | undefined;
  /** Complete cycles of the clock so far. */
  readonly cycle: number;
  /** In the top module's time unit. A driven clock has a period of 10. */
  readonly time: number;
  readonly finished: boolean;
  /** The first messages of `$error`, `$fatal`, assertions and `finish(failure)`. Empty if the design passes. */
  readonly failures: readonly string[];

  /** Gives any signal or memory word, unsigned. */
  peek(name: Readable<Ports>): bigint;
  /** Sets an input, register or memory word. A poked net holds the value, whatever drives it, until `release`. */
  poke(name: Writable<Ports>, value: Value): void;
  release(name: string): void;
  signal(name: Readable<Ports>): SignalHandle;
  memory(name: string): MemoryHandle;
  /** Every memory in the design. */
  memories(): MemoryHandle[];

  /** Queues tokens for a fluid input. Each is offered from the cycle after the one before it was taken. */
  send(port: string, tokens: Value | readonly Value[]): void;
  /** Gives the list that a fluid output's tokens are added to from now on. Call it again to change the options. */
  receive(port: string, options?: ReceiveOptions): bigint[];
  /** Every fluid register in the design. */
  links(): LinkHandle[];

  /** Runs some cycles, by default one, also if nothing moves in them. */
  step(cycles?: number): void;
  /** Runs to the first of the limits that are given, or else to the design's own end, which it may not have. */
  run(options?: RunOptions): StopReason;
  /** Returns a function that detaches the device. */
  attach(device: Device): () => void;
  /** Puts a testbench's own state in checkpoints. Returns a function that takes it out. */
  keep<Saved>(state: DeclaredState<Saved>): () => void;
  /** Writes a VCD file from now on. */
  trace(path: string, options?: TraceOptions): void;

  /** For devices: writes to the design's output. A string is written as UTF-8. */
  print(text: string | Uint8Array): void;
  /** For devices: ends the simulation as `$finish` does, or with a failure as `$fatal` does. */
  finish(failure?: string): void;
  /** Runs `final` blocks, and flushes and closes files. */
  close(): void;
}
