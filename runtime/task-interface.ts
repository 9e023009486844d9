// What a system task sees of the call that invokes it, and of the simulation around it.

/**
 * How a task reads bits. A `real` is 64 bits of IEEE 754. A `string` is a 32-bit handle into the
 * simulation's table of strings: equal strings have equal handles, and 0 is the empty string.
 */
export type ValueType = 'unsigned' | 'signed' | 'real' | 'string';

/** The declared bounds of one dimension, as in `[left:right]`. */
export interface Bounds {
  readonly left: number;
  readonly right: number;
}

/** A string literal. Like all text in a running design it holds one byte a character. */
export interface TextOperand {
  readonly kind: 'text';
  readonly text: string;
}

/** An argument left out, as in `$display(a,,b)`. */
export interface EmptyOperand {
  readonly kind: 'empty';
}

/** Bits, as an unsigned number. Writing has an effect only where the call passed a variable. */
export interface ValueOperand {
  readonly kind: 'value';
  readonly type: ValueType;
  readonly width: number;
  read(): bigint;
  /** Keeps the low `width` bits. */
  write(value: bigint): void;
}

/** An array. Words are numbered from 0: row-major, and from each dimension's lowest index. */
export interface MemoryOperand {
  readonly kind: 'memory';
  readonly width: number;
  readonly depth: number;
  readonly dimensions: readonly Bounds[];
  read(word: number): bigint;
  write(word: number, value: bigint): void;
}

export type Operand = TextOperand | EmptyOperand | ValueOperand | MemoryOperand;

/** One call of a task in one instance. */
export interface TaskSite {
  /** `$display`, `string.len`, or the name of an imported function. */
  readonly name: string;
  readonly operands: readonly Operand[];
  /** Where a function's value goes. */
  readonly result: ValueOperand | undefined;
  /** The hierarchical name that `%m` prints. */
  readonly scope: string;
  /** `file:line:col`. */
  readonly where: string;
  /** The caller's time unit, as a power of ten of a second. */
  readonly timeUnit: number;
}

/** A scalar, or one element of an array, that can be traced. */
export interface TracedSignal {
  /** Its full hierarchical name, from the top module's: `soc.lane[0].sum`. */
  readonly name: string;
  readonly width: number;
  readonly type: ValueType;
  readonly bits?: Bounds;
}

/** The values of some signals, side by side in 32-bit limbs, the least significant first. */
export interface Probe {
  readonly limbs: Int32Array;
  /** Where each signal starts in `limbs`. Bits above its width are 0. */
  readonly offsets: readonly number[];
  /** Brings `limbs` up to date. */
  sample(): void;
}

/** The first and the last of some cycles. */
export interface CycleWindow {
  readonly from: number;
  readonly to: number;
}

/** What a waveform writer needs. */
export interface TraceHost {
  /** Every signal but the memories, each instance's together. */
  signals(): readonly TracedSignal[];
  probe(signals: readonly TracedSignal[]): Probe;
  /** Rising edges of the clock so far. */
  cycle(): number;
  /**
   * Calls back at the end of each time step, until the returned function is called. That slows the run, so more
   * than a cycle away from `window` steps may be left out.
   */
  onStep(observer: () => void, window?: CycleWindow): () => void;
}

/** The simulation, as far as tasks may touch it. */
export interface TaskHost extends TraceHost {
  /** The length of a tick, as a power of ten of a second. */
  readonly timePrecision: number;
  /** Without their leading `+`. */
  readonly plusargs: readonly string[];
  readonly seed: number;
  /** Set while writes to files are dropped: in a replay, and in a fork. */
  readonly muted?: boolean;
  /** Set in a fork, which stays muted. */
  readonly isolated?: boolean;
  /** Told of each write to a file that is dropped. */
  dropWrite?(path: string): void;
  /** Makes each call of an imported function, or else gives what it gave before and fills in its output boxes. */
  intercept?(name: string, boxes: readonly { value: unknown }[], call: () => unknown): unknown;
  /** The time, in ticks. */
  now(): number;
  /** All that may hold a string's handle, each in a limb of its own. Up to date during a call. */
  stateWords(): Iterable<Int32Array>;
  /** The design's standard output, one byte a character. */
  print(bytes: string): void;
  /** A line for standard error, which starts with its place. */
  warn(message: string): void;
  /** Marks the run as failed, and lets it go on. */
  fail(message: string): void;
  /** Ends the run once the current time step is complete. */
  finish(): void;
}
