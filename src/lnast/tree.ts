// LNAST: the tree that every source language lowers to, one module for each (module, parameters).
//
// A front end has resolved all that is particular to its language: names, parameters, generate blocks,
// types, sizing and signedness. Functions and tasks are inlined. What is left is variables, sized
// expressions without side effects, and statements. The lowering to LGraph decides what is a net, a flop,
// a latch, a memory or a process.

import type { Declaration, Fluid, TaskCall, Timescale, Trigger } from '../lgraph/graph.js';
import type { CaseTable, Operator } from '../lgraph/ops.js';
import type { Location } from '../support/source.js';

/** A net, variable or array. Compared by identity; its name is unique in its module. */
export interface Variable extends Declaration {
  /**
   * - `net`: driven only by `assign` blocks and instances. Where drivers overlap they are ORed, with a warning.
   * - `bus`: a net on which several drivers are expected (a driver that lets go gives 0), so no warning.
   * - `variable`: keeps its value between assignments, or is driven like a net.
   * - `temporary`: a variable of one block, which assigns it before each use. It has no state worth keeping,
   *   and users cannot name it.
   */
  readonly kind: 'net' | 'bus' | 'variable' | 'temporary';
  /** The first value of every element. Absent where Verilog would have X. */
  readonly init?: bigint;
}

/** A scalar, or with `args: [index]` an array's element. An index of any width; past the end it reads 0. */
export interface Reference {
  readonly op: 'ref';
  readonly width: number;
  readonly variable: Variable;
}

/** The time in ticks, 64 bits. */
export interface Time {
  readonly op: 'time';
  readonly width: number;
}

/** Subtrees may be shared, and chains of operators may be deeper than the call stack. */
export type Expression = (Operator | Reference | Time) & {
  readonly args: readonly Expression[];
  readonly loc?: Location;
};

/** The bits that an assignment writes. Those outside the variable, or past an array's end, are dropped. */
export interface Target {
  readonly variable: Variable;
  /** An array's element. */
  readonly index?: Expression;
  /** The lowest bit written, as a signed number of any width. Absent means 0. */
  readonly offset?: Expression;
  readonly width: number;
}

export type Call = TaskCall<Expression, Variable>;

/** Names a block for `exit` and `disable`. Compared by identity; each inlined copy of a task may reuse it. */
export interface Label {
  readonly name: string;
}

export type Body = readonly Statement[];

export type Statement = { readonly loc?: Location } & (
  | { readonly kind: 'assign'; readonly target: Target; readonly value: Expression }
  /** A non-blocking assignment, `delay` ticks (64 bits) from now if given. */
  | {
      readonly kind: 'defer';
      readonly target: Target;
      readonly value: Expression;
      readonly delay?: Expression;
    }
  /** Runs the first branch whose condition (one bit) is 1. */
  | {
      readonly kind: 'if';
      readonly branches: readonly { readonly condition: Expression; readonly body: Body }[];
      readonly otherwise: Body;
    }
  /** `arms` has a body for each of the table's arms, and a last one for no match. */
  | {
      readonly kind: 'case';
      readonly selector: Expression;
      readonly table: CaseTable;
      readonly arms: readonly Body[];
    }
  | { readonly kind: 'while'; readonly condition: Expression; readonly body: Body }
  /** `count` is unsigned, and evaluated once. */
  | { readonly kind: 'repeat'; readonly count: Expression; readonly body: Body }
  | { readonly kind: 'block'; readonly label: Label; readonly body: Body }
  /** Leaves the enclosing block with this label, with no fork in between: break, continue, return. */
  | { readonly kind: 'exit'; readonly label: Label }
  /** Makes every thread in the module leave the blocks with this label. */
  | { readonly kind: 'disable'; readonly label: Label }
  /** After `$finish`, `$stop` or `$fatal` the caller makes no more calls. */
  | { readonly kind: 'call'; readonly call: Call }
  /** `ticks` has 64 bits. */
  | { readonly kind: 'delay'; readonly ticks: Expression }
  /** Waits until all else in this time step is done. */
  | { readonly kind: 'postpone' }
  /** Waits for any of the triggers. */
  | { readonly kind: 'wait'; readonly triggers: readonly Trigger<Expression>[] }
  | { readonly kind: 'fork'; readonly branches: readonly Body[]; readonly join: 'all' | 'any' | 'none' }
  | { readonly kind: 'children'; readonly action: 'wait' | 'kill' }
);

export interface Block {
  readonly kind: 'block';
  /**
   * - `assign`: continuous. Drives its targets from what it reads, its own targets included. Its body
   *   assigns each target once, unconditionally; statements before that compute temporaries.
   * - `comb`: runs at time 0 and whenever something that it reads changes (`always @*`).
   * - `latch`: a `comb` block that is meant to hold values, so no warning.
   * - `always`: runs again when it ends. A clocked block is one that starts with its only `wait`.
   * - `setup`, `initial`, `final`: run once, as LGraph's processes do.
   */
  readonly runs: 'assign' | 'comb' | 'latch' | 'always' | 'setup' | 'initial' | 'final';
  readonly body: Body;
  readonly loc?: Location;
}

export interface Instantiation {
  readonly kind: 'instance';
  readonly name: string;
  readonly module: Module;
  /** One for each of the module's inputs, of its width. */
  readonly inputs: readonly Expression[];
  /** For each of the module's outputs, the scalar of its width that it drives, if any. */
  readonly outputs: readonly (Variable | undefined)[];
  readonly loc?: Location;
}

export interface Module {
  readonly name: string;
  /** Ports are scalars. Nothing in the module writes an input. */
  readonly inputs: readonly Variable[];
  readonly outputs: readonly Variable[];
  /** All of them, ports included. */
  readonly variables: readonly Variable[];
  /** In source order. */
  readonly items: readonly (Block | Instantiation)[];
  /**
   * Set on a stage or a pipe. Plain ports are its `inputs` and `outputs`, and `waits` is any scalar of one bit.
   * A pipe leaves the plain ports of its fluid ports undriven, and gives those of its instances 0 or no variable.
   */
  readonly fluid?: Fluid<Variable, Variable, Instantiation>;
  readonly loc?: Location;
}

export interface Tree {
  /** An empty name marks a root that only holds several top modules. */
  readonly top: Module;
  readonly timescale: Timescale;
}
