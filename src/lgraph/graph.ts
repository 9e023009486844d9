// LGraph: a hierarchical word-level graph, one for each (module, parameters).
//
// Nodes are combinational: the pure operations of `ops.ts`, and the sources below. State lives in named
// storage. It changes through stores (flops and memory write ports), through drivers (latches) and through
// processes (behavioural code). Within one time step:
//
//   1. Logic settles, latches follow it, and triggers are compared with their last values.
//   2. While a process is ready, it runs until it suspends; then back to 1.
//   3. Every store and effect with a trigger that fired reads its operands; then all stores write, followed
//      by the non-blocking writes of processes; then back to 1.

import type { Bounds, EmptyOperand, TextOperand, ValueType } from '../../runtime/task-interface.js';
import type { Location } from '../support/source.js';
import type { Operation } from './ops.js';

export type { Bounds, ValueType };

/** An index into `Graph.nodes`. */
export type NodeId = number;
/** An index into `Graph.storage`. */
export type StorageId = number;

interface Source<Op> {
  readonly op: Op;
  readonly width: number;
  readonly args: readonly NodeId[];
}

export type SourceNode =
  /** The value of `Graph.inputs[port]`. */
  | (Source<'input'> & { readonly port: number })
  /** The value of an output of `Graph.instances[instance]`. */
  | (Source<'output'> & { readonly instance: number; readonly port: number })
  /** What storage holds. A memory takes `[address]`, of any width, and reads 0 past its depth. */
  | (Source<'read'> & { readonly storage: StorageId })
  /** The time in ticks, 64 bits. */
  | Source<'time'>
  /** `[driver]`: a net. The only node whose operand may come later in the list, so every loop has one. */
  | Source<'wire'>;

export type Node = (Operation<NodeId> | SourceNode) & { readonly loc?: Location };

/** Named state. */
export interface Storage {
  /** Unique in its graph. State that the user did not declare has a name with a `$` in it. */
  readonly name: string;
  /**
   * - `register`, `memory`: written by stores and processes.
   * - `latch`: takes its driver's value whenever logic has settled. The driver reads the latch itself
   *   where it holds, and taking the value does not change the value of any node that is in use.
   * - `loop`: cuts a combinational loop. Logic has settled when it equals its driver.
   * - `sample`: a net as processes see it. Takes its driver's value before a process runs.
   */
  readonly kind: 'register' | 'memory' | 'latch' | 'loop' | 'sample';
  readonly width: number;
  /** Words: 1 unless it is a memory. */
  readonly depth: number;
  readonly driver?: NodeId;
  /** For a `loop`: the named nets around it, in the direction of flow. */
  readonly cycle?: readonly string[];
  /** The first value of every word. Absent where Verilog would have X: 0, or random on request. */
  readonly init?: bigint;
  readonly loc?: Location;
}

/** `rise` and `fall` watch one bit; `change` watches a value of any width. */
export interface Trigger<Value = NodeId> {
  readonly edge: 'rise' | 'fall' | 'change';
  readonly signal: Value;
  /** Set on an asynchronous reset, so that it is not taken for the clock to drive. */
  readonly reset?: boolean;
  /** Set by a pass on a wait for a net, which changes only after the thread that changed its driver has suspended. */
  readonly lags?: boolean;
}

/** A write to storage. One past a memory's depth is dropped. */
export interface Write {
  readonly storage: StorageId;
  /** For a memory. */
  readonly address?: NodeId;
  /** Of the storage's width. */
  readonly value: NodeId;
  /** Of the storage's width: only bits that are 1 here are written. Absent means all. */
  readonly mask?: NodeId;
}

/** A flop's input or a memory's write port. Of two stores to the same bits, the later in the list wins. */
export interface Store extends Write {
  readonly triggers: readonly Trigger[];
  readonly enable: NodeId;
}

export type TaskArgument<Value, Place> =
  | TextOperand
  | EmptyOperand
  | { readonly kind: 'value'; readonly value: Value; readonly type: ValueType }
  /** A whole variable, which the task may read and write. */
  | { readonly kind: 'variable'; readonly place: Place; readonly type: ValueType }
  | { readonly kind: 'memory'; readonly place: Place; readonly dimensions: readonly Bounds[] };

/** A call of a system task or function, or of an imported one. */
export interface TaskCall<Value = NodeId, Place = StorageId> {
  readonly name: string;
  readonly args: readonly TaskArgument<Value, Place>[];
  /** The variable that takes a function's value. */
  readonly result?: { readonly place: Place; readonly type: ValueType };
  /** The caller's scope below its module, for `%m`: empty, or such as `lane[0].check`. */
  readonly scope: string;
  /** The caller's time unit, as a power of ten of a second. */
  readonly timeUnit: number;
  readonly loc?: Location;
}

/**
 * A place in source order, compared element by element. Inlining puts the instance's place in front.
 * Effects of one step happen in this order, and processes start in it, however the design is inlined.
 */
export type Order = readonly number[];

/** A task called on a trigger, such as a print. It has no result and no variable or memory argument. */
export interface Effect {
  readonly triggers: readonly Trigger[];
  readonly enable: NodeId;
  readonly call: TaskCall;
  readonly order: Order;
}

/** The instructions `from` up to but not including `to` of `Graph.processes[process]`. */
export interface CodeRange {
  readonly process: number;
  readonly from: number;
  readonly to: number;
}

/**
 * A step of a process. Its operands are evaluated when it runs, and reach only registers, memories,
 * samples and the time; the signals of a `wait` may be any node.
 */
export type Instruction =
  /** A blocking assignment. */
  | (Write & { readonly kind: 'write' })
  /** A non-blocking assignment, `delay` ticks from now if given. */
  | (Write & { readonly kind: 'defer'; readonly delay?: NodeId })
  | { readonly kind: 'call'; readonly call: TaskCall }
  /** Goes to instruction `to`; with `unless`, only if that bit is 0. Past the last one, the thread ends. */
  | { readonly kind: 'jump'; readonly to: number; readonly unless?: NodeId }
  /** Suspends for `ticks` (64 bits). With 0, until no other thread is ready. */
  | { readonly kind: 'delay'; readonly ticks: NodeId }
  /** Suspends until all else in this time step is done. */
  | { readonly kind: 'postpone' }
  /** Suspends until a trigger fires. With `count` (32 bits, not 0), until the only trigger has fired so often. */
  | { readonly kind: 'wait'; readonly triggers: readonly Trigger[]; readonly count?: NodeId }
  /** Starts a thread in each of these processes, and waits for all, any or none of them to end. */
  | { readonly kind: 'fork'; readonly branches: readonly number[]; readonly join: 'all' | 'any' | 'none' }
  /** Waits for the threads that this one forked, or ends them with their descendants. */
  | { readonly kind: 'children'; readonly action: 'wait' | 'kill' }
  /** Each thread inside a range goes on from its end, and the threads forked inside it end. */
  | { readonly kind: 'disable'; readonly ranges: readonly CodeRange[] };

/** Behavioural code, as a state machine: a thread is no more than a place in `code`. */
export interface Process {
  /**
   * - `setup`: runs to its end before time 0, and what it writes fires no trigger.
   * - `always`, then `initial`: start at time 0.
   * - `fork`: started by a `fork`.
   * - `final`: runs to its end after the last time step.
   */
  readonly start: 'setup' | 'always' | 'initial' | 'fork' | 'final';
  readonly code: readonly Instruction[];
  /** It has variables of its own, so a second thread in it at the same time is an error. */
  readonly exclusive?: boolean;
  /** It is a combinational block or a continuous assignment, which could not be turned into logic. */
  readonly combinational?: boolean;
  readonly order: Order;
  readonly loc?: Location;
}

export interface Instance {
  /** May have dots, as in `lane[0].alu`. */
  readonly name: string;
  readonly graph: Graph;
  /** A node for each of the graph's inputs. */
  readonly inputs: readonly NodeId[];
  readonly order: Order;
  readonly loc?: Location;
}

export interface Port {
  readonly name: string;
  readonly width: number;
  readonly loc?: Location;
}

/** How the user declared a name. */
export interface Declaration {
  /** May have dots, as in `lane[0].sum`. */
  readonly name: string;
  /** Of one element. */
  readonly width: number;
  readonly type: ValueType;
  /** The bit numbers of a simple vector. */
  readonly bits?: Bounds;
  /** None for a scalar. Elements are numbered row-major, from each dimension's lowest index. */
  readonly dimensions: readonly Bounds[];
  /** Why it cannot be poked, if it cannot. */
  readonly readOnly?: string;
  readonly loc?: Location;
}

/** A name that can be peeked, poked and traced, ports included: a memory, or a node for each element. */
export type Signal = Declaration & ({ readonly memory: StorageId } | { readonly nodes: readonly NodeId[] });

/**
 * Three plain ports that carry tokens: one moves at each rise of the clock with `valid` 1 and `stop` 0. On a fluid
 * input, `data` and `valid` are numbers of inputs and `stop` is that of an output; on a fluid output the reverse.
 * What a stage is given comes from registers, so what it gives back may depend on all of it.
 */
export interface FluidPort<Plain = number, Bit = NodeId> {
  /** Unique among the graph's fluid ports. */
  readonly name: string;
  readonly data: Plain;
  readonly valid: Plain;
  readonly stop: Plain;
  /**
   * In a stage, for the report of a deadlock only: 1 while the stage, or a part of it, cannot go on because this
   * input is empty or this output is stopped. Absent means whenever it is empty or stopped.
   */
  readonly waits?: Bit;
  readonly loc?: Location;
}

/** A fluid port of an instance or, without `instance`, of the pipe itself. `port` counts fluid inputs or outputs. */
export interface LinkEnd<Member = number> {
  readonly instance?: Member;
  readonly port: number;
}

/**
 * Joins two fluid ports of one width. A path from a stage to a stage has one fluid register, however many pipes
 * it passes, and the outside counts as a stage. The register holds two tokens and delays each by a cycle.
 * An output with several links gives each token to all, and is stopped when any is full; one with none drops its
 * tokens. An input has at most one link, and with none it stays empty.
 */
export interface Link<Member = number> {
  /** For people. Links from one port may share it. */
  readonly name: string;
  /** An instance's fluid output, or the pipe's fluid input. */
  readonly from: LinkEnd<Member>;
  /** An instance's fluid input, or the pipe's fluid output. */
  readonly to: LinkEnd<Member>;
  /**
   * Merges two stages: a token reaches the reader in the cycle in which it is sent, and waits in the register only
   * if it is not taken. Such links form no cycle.
   */
  readonly through?: boolean;
  readonly loc?: Location;
}

/** What makes a graph a stage or a pipe. Either may have plain ports too. `passes/fluid` expands it to plain logic. */
export interface Fluid<Plain = number, Bit = NodeId, Member = number> {
  /**
   * - `stage`: any logic, which drives its side of each handshake. When it may sleep is worked out from its stores
   *   and effects; with a running process, another clock or a use of the time, it never does.
   * - `pipe`: no state of its own. Its `links` alone connect its fluid ports and those of its instances: the plain
   *   ports that these are made of are driven by any value, which is ignored, and are not read.
   */
  readonly kind: 'stage' | 'pipe';
  /** The input of one bit that clocks it. A pipe passes its own to each stage and pipe in it. */
  readonly clock: Plain;
  readonly inputs: readonly FluidPort<Plain, Bit>[];
  readonly outputs: readonly FluidPort<Plain, Bit>[];
  /** None in a stage. */
  readonly links: readonly Link<Member>[];
  /** In the stage that an expansion makes of merged ones: their names, with which all its own names start. */
  readonly merged?: readonly string[];
}

/** A module, as a builder's `graph()` gives it. */
export interface Graph {
  /** The module's name. Graphs of one module with different parameters share it. */
  readonly name: string;
  /** @internal */
  readonly inputs: readonly Port[];
  /** @internal */
  readonly outputs: readonly (Port & { readonly node: NodeId })[];
  /** @internal Operands come before their users, except those of wires. */
  readonly nodes: readonly Node[];
  /** @internal */
  readonly storage: readonly Storage[];
  /** @internal */
  readonly stores: readonly Store[];
  /** @internal */
  readonly effects: readonly Effect[];
  /** @internal */
  readonly processes: readonly Process[];
  /** @internal */
  readonly instances: readonly Instance[];
  /** @internal */
  readonly signals: readonly Signal[];
  /** @internal */
  readonly fluid?: Fluid;
  /** @internal */
  readonly loc?: Location;
}

/** Both as powers of ten of a second. */
export interface Timescale {
  /** The top module's unit. */
  readonly unit: number;
  /** One tick: the finest precision in the design. */
  readonly precision: number;
}

/** A whole design, as a builder's `design()` gives it to `load`. */
export interface Design {
  /** An empty name marks a root that only holds several top modules. */
  readonly top: Graph;
  /** @internal */
  readonly timescale: Timescale;
  /** @internal Set by pipeline transforms. The design then takes other numbers of cycles than its source does. */
  readonly transformed?: {
    /** Such as `collapsed`. */
    readonly how: readonly string[];
    /** If it is collapsed: what it was before that, and the scopes that were. */
    readonly collapsed?: { readonly from: Design; readonly scopes: readonly string[] };
  };
}
