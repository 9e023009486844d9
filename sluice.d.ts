// The public API of Sluice: all that later releases keep working. Written from the code by `npm run api`.

/// <reference types="node" />

/** The ports of a design whose types are not known: any name passes. */
export declare interface AnyPorts {
  readonly inputs: Record<string, number>;
  readonly outputs: Record<string, number>;
}

/** The label or labels of an arm, and its value. */
declare type Arm = readonly [labels: number | bigint | readonly (number | bigint)[], value: Operand];

/** A bit vector. Nothing is extended or truncated unless asked for, and the signed operations start with `s`. */
export declare interface Bits {
  readonly width: number;
  not(): Bits;
  /** The exclusive or of all bits. */
  parity(): Bits;
  /** `width` bits from `offset` up. */
  slice(offset: number, width?: number): Bits;
  sext(width: number): Bits;
  zext(width: number): Bits;
  and(other: Operand): Bits;
  or(other: Operand): Bits;
  xor(other: Operand): Bits;
  add(other: Operand): Bits;
  sub(other: Operand): Bits;
  mul(other: Operand): Bits;
  udiv(other: Operand): Bits;
  sdiv(other: Operand): Bits;
  urem(other: Operand): Bits;
  srem(other: Operand): Bits;
  eq(other: Operand): Bits;
  ult(other: Operand): Bits;
  slt(other: Operand): Bits;
  /** The amount of a shift, like an exponent, is unsigned and of any width. */
  shl(other: Operand): Bits;
  lshr(other: Operand): Bits;
  ashr(other: Operand): Bits;
  pow(other: Operand): Bits;
}

/** Each side is files, files with options of their own, or a design that was built in code. */
export declare function checkEquivalence(
  a: Side,
  b: Side,
  options?: EquivalenceOptions,
): Promise<Equivalence>;

/** When something happens: at an edge of a clock, if enabled. */
export declare interface Clocking {
  readonly clock: Bits;
  /** By default `rise`. */
  readonly edge?: 'rise' | 'fall';
  readonly enable?: Bits;
}

/** A signal that is not 0, or one that has or lacks a given value. Checked after each cycle, in generated code. */
export declare type Condition =
  | string
  | {
      readonly signal: string;
      readonly equals: Value;
    }
  | {
      readonly signal: string;
      readonly differsFrom: Value;
    };

/** A run of the simulator that tells two designs apart. */
export declare interface Counterexample {
  /** With `collapse`: words that both designs start with, in place of their first values. */
  readonly memories: readonly {
    readonly name: string;
    readonly value: bigint;
  }[];
  /** The free inputs in each cycle. The designs differ in the last. */
  readonly inputs: readonly Readonly<Record<string, bigint>>[];
  /** Whether they differ only after the clock's edge in that cycle. */
  readonly afterEdge: boolean;
  readonly differences: readonly Difference[];
  /** What a core with RVFI nets retires on the way. Cycles count from 1. */
  readonly instructions: readonly {
    readonly cycle: number;
    readonly pc: bigint;
    readonly word: number;
    readonly text: string;
    /** The RVFI nets on which the designs disagree about it. */
    readonly differences: readonly Difference[];
  }[];
}

/** What a device or a testbench remembers, for checkpoints to hold. */
export declare interface DeclaredState<Saved = unknown> {
  /** Unique in the simulation. */
  readonly name: string;
  /** Gives plain data, which is copied: primitives, arrays, plain objects, maps, sets and typed arrays. */
  save(): Saved;
  restore(saved: Saved): void;
}

/** A whole design, as a builder's `design()` gives it to `load`. */
export declare interface Design {
  /** An empty name marks a root that only holds several top modules. */
  readonly top: Graph;
}

/** A model of something outside the design. One that remembers anything between calls declares that. */
export declare interface Device extends Partial<DeclaredState> {
  /** The cycles after which it is called. By default, all. */
  readonly when?: Condition;
  /** Sees what the next rising edge will sample; that edge also samples what it pokes. */
  onCycle(): void;
  /** Called once when `when` stops holding: the place to lower a `ready`. */
  onIdle?(): void;
  /** Attaches a device like this one to a fork of the simulation. */
  onFork?(copy: Simulation): void;
}

export declare interface Difference {
  readonly name: string;
  readonly a: bigint;
  readonly b: bigint;
}

/** The edited design does not arrive at the checkpoint of cycle `to` from that of cycle `from`. */
export declare interface Divergence {
  readonly from: number;
  readonly to: number;
  /** The first few: what the checkpoint has, and what the edited design gives. */
  readonly differences: readonly {
    readonly name: string;
    readonly before: string;
    readonly after: string;
  }[];
}

/** A value that can be used before what drives it is known: a wire, a flop or a latch. */
export declare interface Driven extends Bits {
  readonly name: string;
  /** Gives it its input, once. */
  drive(value: Operand): this;
}

export declare interface ElfOptions {
  /** The memory to load. By default the largest, if it is at least four times as large as any other. */
  readonly memory?: string;
  /**
   * The address of the memory's first word. By default the program's lowest address, rounded down to a
   * multiple of the memory's size.
   */
  readonly base?: number | bigint;
}

export declare type Equivalence = Verdict & {
  /** The outputs and the state that were compared. */
  readonly compared: readonly string[];
  /** What the verdict does not cover. */
  readonly notes: readonly string[];
};

export declare interface EquivalenceOptions extends SourceOptions {
  /** The clock, or `false` for none. By default the inputs that clock anything. */
  readonly clock?: string | false;
  /** Inputs that are held at these values throughout. */
  readonly inputs?: Readonly<Record<string, Value>>;
  /** Inputs that are held at these levels for `resetCycles`, by default 10, before anything is compared. */
  readonly reset?: Readonly<Record<string, Value>>;
  readonly resetCycles?: number;
  /** Outputs, or with `collapse` also state, to leave out of the comparison. */
  readonly ignore?: readonly string[];
  /** Collapses two fluid designs, and compares their state too, for any contents of their memories. */
  readonly collapse?: boolean;
  /** A transform history that leads from A to B, and tells which registers were renamed. */
  readonly transforms?: string;
  /** `embedded`, the default, or an installed `z3`, `boolector` or `cvc5`, or the path of one. */
  readonly solver?: string;
  /** In milliseconds. By default five minutes. */
  readonly timeout?: number;
  /** The most cycles that the solver looks ahead. By default 100. */
  readonly depth?: number;
  /** Where a counterexample's waveforms go. */
  readonly vcd?: string;
  /** Ends the check as undecided. */
  readonly signal?: AbortSignal;
  /** Is told of each step as it starts. */
  readonly onProgress?: (step: string) => void;
}

/** One side of a check. Its options go before those that both sides share. */
export declare interface EquivalenceSide extends SourceOptions {
  readonly files: string | readonly string[];
}

export declare interface Estimate {
  readonly ratio: number;
  /** Half the width of the 95% confidence interval. `Infinity` with one sample. */
  readonly margin: number;
  readonly samples: number;
}

declare const FIELDS: readonly [
  'valid',
  'pc_rdata',
  'rd_addr',
  'rd_wdata',
  'mem_addr',
  'mem_wmask',
  'mem_wdata',
  'insn',
  'trap',
  'intr',
  'order',
  'pc_wdata',
  'rs1_addr',
  'rs1_rdata',
  'rs2_addr',
  'rs2_rdata',
];

export declare interface FlopOptions extends Clocking {
  /** Active high, and stronger than `enable`. Its value is 0 unless given. */
  readonly reset?: {
    readonly signal: Bits;
    readonly value?: number | bigint;
    readonly async?: boolean;
  };
  /** Without one it starts at 0, or at random on request. */
  readonly init?: number | bigint;
}

/** What stages and pipes share: the input `clk`, and the plain ports `x`, `x_valid` and `x_stop` for a fluid port. */
declare abstract class FluidBuilder extends GraphBuilder {
  readonly clock: Bits;
}

export declare interface FluidInput {
  /** Means nothing unless `valid` is 1. */
  readonly data: Bits;
  readonly valid: Bits;
}

export declare interface FluidOutput {
  readonly stop: Bits;
}

export declare interface FluidPortInfo extends PortInfo {
  /** The plain ports that it is made of. */
  readonly data: string;
  readonly valid: string;
  readonly stop: string;
}

/** A second simulation that goes on from here by itself. It reads the design's files, but writes none. */
export declare function fork<Ports extends PortWidths>(
  sim: Simulation<Ports>,
  options?: ForkOptions,
): Simulation<Ports>;

/** By default, those of the simulation that is forked. */
export declare type ForkOptions = Pick<LoadOptions, 'onOutput' | 'onWarning' | 'imports'>;

/** A module, as a builder's `graph()` gives it. */
export declare interface Graph {
  /** The module's name. Graphs of one module with different parameters share it. */
  readonly name: string;
}

/** Builds one module. Each call checks its widths, so a mistake is reported where it is made. */
export declare class GraphBuilder {
  readonly name: string;
  constructor(name: string);
  input(name: string, width: number): Bits;
  /** A flop, latch or wire may be an output under its own name. */
  output(name: string, value: Bits): void;
  constant(width: number, value: number | bigint): Bits;
  /** A named net whose driver comes later, as feedback through an instance needs. */
  wire(name: string, width: number): Driven;
  /** Names a value, so that it can be peeked, poked and traced. A poke reaches those who use the result. */
  signal(name: string, value: Bits): Bits;
  /** The most significant part first, as in Verilog. */
  concat(...parts: readonly Bits[]): Bits;
  mux(condition: Bits, whenTrue: Operand, whenFalse: Operand): Bits;
  /** The multi-way mux: the value of the arm that has the selector among its labels. */
  select(selector: Bits, arms: readonly Arm[], otherwise: Operand): Bits;
  /** Gives its output. `drive` gives it its next value. */
  flop(name: string, width: number, options: FlopOptions): Driven;
  /** Follows what drives it while `enable` is 1, and otherwise holds. */
  latch(
    name: string,
    width: number,
    options: {
      readonly enable: Bits;
      readonly init?: number | bigint;
    },
  ): Driven;
  /** `init` is the first value of every word. */
  memory(name: string, width: number, depth: number, init?: number | bigint): Memory;
  /** `inputs` has a value for each input of the graph, by name. */
  instance(name: string, graph: Graph, inputs: Readonly<Record<string, Operand>>): SubInstance;
  /** Prints a line, with the formats of `$display`. */
  print(when: Clocking, format: string, ...values: readonly Bits[]): void;
  /** Ends the simulation, as `$finish` does. */
  finish(when: Clocking): void;
  /** The verified graph so far, for another builder to instantiate. */
  graph(): Graph;
  /** With this graph as its top, for `load`. */
  design(): Design;
}

/** The past of a simulation. */
export declare interface History {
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

export declare interface HistoryOptions {
  /** The cycles between checkpoints. By default they are spaced so that they take about 1% of the time. */
  readonly checkpointEvery?: number;
  /** The bytes that it may take, but for its first and last checkpoint. By default 256 MB. */
  readonly budget?: number;
}

/** A function that `import "DPI-C"` binds to. */
export declare type ImportedFunction = (...args: never[]) => unknown;

/** A hierarchical name or an array's element, which types don't check. */
declare type InnerName = `${string}.${string}` | `${string}]`;

export declare interface InstanceInfo {
  /** Empty for the top. */
  readonly path: string;
  readonly module: string;
  /** `file:line:col` of the module. */
  readonly source: string;
}

declare const ISA_NAMES: readonly ['rv32i', 'rv32im', 'rv64i', 'rv64im'];

declare type IsaName = (typeof ISA_NAMES)[number];

/** A fluid register. */
export declare interface LinkHandle {
  /** The hierarchical names of the fluid ports that it joins. */
  readonly from: string;
  readonly to: string;
  /** The none, one or two tokens in it, the oldest first. */
  tokens(): bigint[];
}

/** In the order in which a reload gives them. */
export declare type LiveEvent =
  /** The simulation is as it was. */
  | {
      readonly kind: 'broken';
      readonly message: string;
    }
  | {
      readonly kind: 'unchanged';
    }
  /** The new code is running, from cycle `from`. `milliseconds` count from the start of the reload. */
  | {
      readonly kind: 'swapped';
      readonly changed: readonly string[];
      readonly from: number;
      readonly milliseconds: number;
    }
  /** A guessed rename, dropped state, an input that nothing drives. */
  | {
      readonly kind: 'note';
      readonly message: string;
    }
  | {
      readonly kind: 'result';
      readonly status: LiveStatus;
      readonly milliseconds: number;
    }
  /** The result stands. `since` is 0 unless the history starts at a loaded checkpoint, or has lost its start. */
  | {
      readonly kind: 'consistent';
      readonly since: number;
      readonly intervals: number;
      readonly milliseconds: number;
    }
  | ({
      readonly kind: 'diverged';
    } & Divergence)
  | {
      readonly kind: 'corrected';
      readonly status: LiveStatus;
    }
  /** Something went wrong after the swap, with no call waiting to hear of it. */
  | {
      readonly kind: 'error';
      readonly message: string;
    };

declare type LiveListeners = Pick<LiveOptions, 'onEvent' | 'onOutput' | 'onWarning'>;

export declare interface LiveOptions extends Omit<
  LoadOptions,
  'imports' | 'keep' | 'repipe' | 'collapse' | 'jitter'
> {
  /** A module whose default export takes the simulation, to attach devices. Its other functions are DPI-C imports. */
  readonly testbench?: string;
  readonly elf?: ElfOptions & {
    readonly path: string;
  };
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

export declare interface LiveRunOptions {
  readonly cycles?: number;
  readonly until?: Condition;
  readonly time?: string | number;
}

/** A simulation that follows its sources. Calls that give a promise take effect one after another. */
export declare interface LiveSimulation {
  readonly status: LiveStatus;
  /** As the option. */
  lookback: number;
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
  /** Waits for the calls so far, and for the check and the correction. */
  settled(): Promise<LiveStatus>;
  /** Another simulation with the same state and history. */
  copy(listeners?: LiveListeners): Promise<LiveSimulation>;
  /** Stops watching and checking, and runs `final` blocks. */
  close(): Promise<void>;
}

export declare interface LiveStatus {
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

export declare type LiveStop = Exclude<StopReason, 'timeout'> | 'interrupt';

/** Compiles a design. Nothing runs until it is peeked or run. */
export declare function load<Ports extends PortWidths = AnyPorts>(
  source: Source,
  options?: LoadOptions,
): Promise<Simulation<Ports>>;

export declare interface LoadedElf {
  readonly entry: bigint;
  /** The address of each symbol. */
  readonly symbols: ReadonlyMap<string, bigint>;
  /** The memory that was loaded, and the address of its first word. */
  readonly memory: string;
  readonly base: bigint;
  /** Whether a device now serves the program's `tohost`. */
  readonly hosted: boolean;
}

/**
 * Copies an ELF executable into a memory. If it has a `tohost` symbol there, what it writes to the console
 * goes to the design's output, and its exit finishes the simulation: as a failure unless the code is 0.
 */
export declare function loadElf(sim: Simulation, path: string, options?: ElfOptions): LoadedElf;

export declare interface LoadOptions extends SourceOptions {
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

export declare interface Lockstep {
  /** The name of the port's `valid`. */
  readonly port: string;
  /** Stores are checked only if the port reports them. */
  readonly checksStores: boolean;
  /** Instructions that have agreed with the model. */
  readonly retired: number;
  /** Those of them whose result the model took from the core, such as a read of a counter or a device. */
  readonly trusted: number;
  /** Instructions that are not checked yet, as one with a lower `order` has still to be reported. */
  readonly unchecked: number;
  readonly mismatch: LockstepMismatch | undefined;
}

/** Checks each instruction that the core retires from now on. A mismatch finishes the simulation as a failure. */
export declare function lockstep(sim: Simulation, options?: LockstepOptions): Lockstep;

export declare interface LockstepMismatch {
  /** Counted from 1. */
  readonly instruction: number;
  /** The cycle at whose rising edge it retired. */
  readonly cycle: number;
  readonly pc: bigint;
  /** A cycle before the instructions that the message lists. */
  readonly since: number;
  readonly message: string;
}

export declare interface LockstepOptions extends PortOptions {
  /** The program, for the model's memory. Without it the model takes each instruction from the port. */
  readonly elf?: string;
  /** By default IM, as wide as the port. */
  readonly isa?: IsaName;
  /** Addresses that do not behave as this core's own memory, each range with both ends included. */
  readonly devices?: readonly (readonly [first: number | bigint, last: number | bigint])[];
  /** The port is ignored until this many cycles are over, as it may show anything during a reset. */
  readonly from?: number;
}

export declare interface Memory {
  /** Combinational. Past the last word it gives 0. */
  read(address: Operand): Bits;
  /** Writes the bits that are 1 in `mask`, by default all. Of two ports that write one bit, the later wins. */
  write(
    address: Operand,
    value: Operand,
    options: Clocking & {
      readonly mask?: Operand;
    },
  ): void;
}

/** Fast access to a memory. Words are numbered from 0: row-major, from each dimension's lowest index. */
export declare interface MemoryHandle {
  readonly name: string;
  readonly width: number;
  readonly depth: number;
  /** The declared index of word 0. */
  readonly first: number;
  get(word: number): number;
  getBig(word: number): bigint;
  set(word: number, value: Value): void;
}

/** The end of a cycle, or a time such as `'20ns'`. */
export declare type Moment =
  | number
  | {
      readonly time: string | number;
    };

/** Compiles a design and follows its sources. It keeps the process alive until it is closed, unless `watch` is off. */
export declare function openLive(
  files: string | readonly string[],
  options?: LiveOptions,
): Promise<LiveSimulation>;

/** A number takes the width that its place needs, and must fit it; a negative one is in two's complement. */
export declare type Operand = Bits | number | bigint;

export declare interface PastTraceOptions extends Pick<TraceOptions, 'scopes'> {
  /** The first and the last cycle or time to write. */
  readonly from?: Moment;
  readonly to?: Moment;
}

export declare class PipeBuilder extends FluidBuilder {
  fluidInput(name: string, width: number): void;
  fluidOutput(name: string, width: number): void;
  /** For a stage or a pipe, `inputs` has only the plain inputs other than the clock. */
  instance(name: string, graph: Graph, inputs?: Readonly<Record<string, Operand>>): SubInstance;
  /** Each end is a fluid port of the pipe, or `instance.port`. */
  link(from: string, to: string, name?: string): void;
}

/** The name of an RVFI signal, without `rvfi_`. */
declare type PortField = (typeof FIELDS)[number];

export declare interface PortInfo {
  readonly name: string;
  readonly width: number;
}

declare interface PortOptions {
  /** The instance that has the RVFI signals, or one above it. Needed only if there are several cores. */
  readonly scope?: string;
  /**
   * A signal for each field that has no RVFI name, such as `'core.wb[36:32] & core.wb_en & !core.stall'`: the value
   * of the first term while the others hold, and otherwise 0. An empty text leaves the field out.
   */
  readonly signals?: Readonly<Partial<Record<PortField, string>>>;
}

/** The widths of a top module's ports, as `sluice emit types` writes them. */
export declare interface PortWidths {
  readonly inputs: object;
  readonly outputs: object;
}

/** An ELF executable. The same options give the same bytes. */
export declare function randomProgram(options?: RandomProgramOptions): Buffer;

export declare interface RandomProgramOptions {
  /** From 0 to 2 ** 32 - 1. By default 0. */
  readonly seed?: number;
  /** By default `rv32im`. */
  readonly isa?: IsaName;
  /** About how many random instructions it has. By default 2,000. Loops repeat some, and branches skip some. */
  readonly length?: number;
  /** The address of its first instruction. By default 0x8000_0000. */
  readonly base?: number | bigint;
  /** Whether loads and stores may be misaligned. By default they are not. */
  readonly misaligned?: boolean;
}

declare type Readable<Ports extends PortWidths> = (keyof Ports['outputs'] & string) | Writable<Ports>;

/**
 * The cycles in which a testbench takes a token: all, none, those of a pattern that repeats from cycle 1, or each
 * with a probability. Random cycles depend only on the seed, which is by default the simulation's, and on the port.
 */
export declare type Readiness =
  | boolean
  | readonly (boolean | 0 | 1)[]
  | {
      readonly probability: number;
      readonly seed?: number;
    };

export declare interface ReceiveOptions {
  /** By default `true`. */
  readonly ready?: Readiness;
  /** Takes each token after the cycle in which it moved, in place of the list. */
  readonly onToken?: (token: bigint) => void;
}

/** From now on the simulation keeps its past. */
export declare function recordHistory(sim: Simulation, options?: HistoryOptions): History;

/**
 * The checkpoint may be of an earlier version of the design. Gives the notes of what was guessed or did not carry
 * over, which also go to `onWarning`. If it throws, the simulation is as it was.
 */
export declare function restoreCheckpoint(
  sim: Simulation,
  path: string,
  options?: RestoreOptions,
): readonly string[];

export declare interface RestoreOptions {
  /** The file of a transform history. A guess is added to it, where it can be corrected. */
  readonly transforms?: string;
}

/** Happens as a whole, or not at all. */
export declare interface Rule {
  /** By default always. */
  readonly when?: Bits;
  readonly take?: readonly FluidInput[];
  readonly give?: readonly (readonly [FluidOutput, Operand])[];
}

export declare interface RunOptions {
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

/** Estimates a ratio of counters, as a cycle-accurate run would give it, at nearly the speed of the collapsed form. */
export declare function sample(sim: Simulation, options?: SampleOptions): Sampler;

export declare interface SampleOptions {
  /** A counter that means the same in both forms. By default the signal named `instret`, or else the denominator. */
  readonly work?: string;
  /** Two counters, each a signal or `'cycles'`. By default the cycles and the work, which gives the CPI. */
  readonly ratio?: readonly [numerator: string, denominator: string];
  /** Cycles in each of which one window is measured, at a random place. By default 200,000, and more in a long run. */
  readonly period?: number;
  /** Cycle-accurate cycles before each window. By default 100. */
  readonly warmup?: number;
  /** The work in a window. By default 1,000. */
  readonly window?: number;
  /** For the places of the windows. By default the load's. */
  readonly seed?: number;
}

export declare interface Sampler {
  /** The two counters. */
  readonly ratio: readonly [numerator: string, denominator: string];
  /** Like the simulation's own `run`. */
  run(options?: RunOptions): StopReason;
  /** Of the run so far. Nothing before the first window has ended. */
  estimate(): Estimate | undefined;
}

/** The file is replaced at once, or not at all. */
export declare function saveCheckpoint(sim: Simulation, path: string): void;

declare type Side = Source | EquivalenceSide;

/** Fast, repeated access to one signal or array element. */
export declare interface SignalHandle {
  readonly width: number;
  /** The bits as an unsigned number. A value past 2 ** 53 is an error. */
  get(): number;
  getBig(): bigint;
  set(value: Value): void;
}

/**
 * A running design. Names are hierarchical, with or without the top module's name in front:
 * `core.pc`, `soc.core.regs[5]`. Time 0 happens at the first peek or run, so inputs poked before that have
 * their values from the start. Touching a memory also runs it first, so that `initial` blocks don't undo a poke, and
 * so does a second poke that changes a one-bit input, so that its edge is seen.
 */
export declare interface Simulation<Ports extends PortWidths = AnyPorts> {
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

/** Bad input or usage. The message is complete and meant for the user; the command exits with 2. */
export declare class SluiceError extends Error {
  readonly name: string;
}

/** A design that was built in code, or else files. */
declare type Source = string | readonly string[] | Design;

/** How source files become a design. */
export declare interface SourceOptions extends TransformOptions {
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

export declare class StageBuilder extends FluidBuilder {
  fluidInput(name: string, width: number): FluidInput;
  fluidOutput(name: string, width: number): FluidOutput;
  /**
   * Gives the bit that says that the rule fires, to enable flops, writes and prints with. It does not if an input
   * is empty, if an output is stopped, or if an earlier rule moves a token on one of its ports.
   */
  rule(rule: Rule): Bits;
}

/**
 * Why a run ended: an option's name, `finish`, or `idle` when no event is left. A fluid design in which nothing can
 * move is `idle` too, or else in `deadlock`, which is a failure.
 */
export declare type StopReason = 'cycles' | 'until' | 'time' | 'timeout' | 'finish' | 'idle' | 'deadlock';

export declare interface SubInstance {
  output(name: string): Bits;
}

/**
 * Goes on in the collapsed form, or with `collapse: false` in the cycle-accurate one, with the tokens that are in
 * flight. A pipeline must drain before it is collapsed, which takes some cycles. Gives how many.
 */
export declare function switchForm(
  sim: Simulation,
  form: Required<Pick<TransformOptions, 'collapse'>>,
): number;

export declare interface TraceOptions {
  /** Only the signals in and below these scopes. */
  readonly scopes?: readonly string[];
  /** The first and the last cycle to write. */
  readonly from?: number;
  readonly to?: number;
}

/** For fluid designs. With any of them, a run is no longer cycle-accurate. */
export declare interface TransformOptions {
  /** A file of recipes, as `FILE` or `FILE:NAME`. */
  readonly repipe?: string;
  /** Merges all stages, or those of these pipes: by path, with `*` as a wildcard, or by the name of their module. */
  readonly collapse?: boolean | string | readonly string[];
  /** The seed of random stalls at both ends of every link. */
  readonly jitter?: number;
}

/** An input value. A negative one is stored in two's complement. */
export declare type Value = number | bigint | boolean;

declare type Verdict =
  | {
      readonly verdict: 'equivalent';
      /** The logic is identical; or no inputs tell it apart; or no run of any length does. */
      readonly proof: 'structure' | 'miter' | 'induction';
      /** The cycles that the induction spans: its k. */
      readonly steps: number;
    }
  | {
      readonly verdict: 'different';
      readonly counterexample: Counterexample;
    }
  | {
      readonly verdict: 'undecided';
      /** No inputs tell the designs apart within this many cycles. That is no proof. */
      readonly depth: number;
      readonly reason: 'timeout' | 'depth' | 'interrupted' | 'size' | 'reals' | 'unsettled';
    };

declare type Writable<Ports extends PortWidths> = (keyof Ports['inputs'] & string) | InnerName;

export {};
