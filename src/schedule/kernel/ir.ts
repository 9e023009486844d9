// The kernel IR: structured code on integers, which a back end only has to print. They have 32 bits or, for a back end
// that asks for it, 64: those are called wide.

import type { Operator } from '../../lgraph/ops.js';
import type { Optimizations } from '../../support/optimizations.js';

/** What a back end asks of a kernel. */
export interface Target {
  readonly wordBits: 32 | 64;
  readonly maxFunctionSize: number;
  readonly optimizations: Optimizations;
}

/** A unit of memory. */
export interface Place {
  /** `instance` is the state, counted from the function's base. */
  readonly space: 'state' | 'instance' | 'scratch';
  readonly bytes: 1 | 2 | 4;
  /** In units. */
  readonly offset: number;
  /** More units, known to be in range. */
  readonly index?: Expr;
  /** The index is in range even on a path that does not need the value. */
  readonly safe?: boolean;
  /** It takes in the next limb too. */
  readonly wide?: boolean;
}

/** Results wrap. Both operands are of one size, and shifts take their amount modulo that. Division and remainder by 0 give 0. */
export type IntegerOp =
  'and' | 'or' | 'xor' | 'add' | 'sub' | 'mul' | 'udiv' | 'sdiv' | 'urem' | 'srem' | 'shl' | 'lshr' | 'ashr';

export type Comparison = 'eq' | 'ne' | 'slt' | 'sge' | 'ult' | 'uge';

/** No expression but `watch` has a side effect. A test is not wide, and anything but 0 is true. */
export type Expr =
  | { readonly kind: 'const'; readonly value: number }
  | { readonly kind: 'long'; readonly value: bigint }
  | { readonly kind: 'convert'; readonly op: 'widen' | 'widenSigned' | 'narrow'; readonly a: Expr }
  /** `bits` has the bits that can be 1, where that is known. */
  | { readonly kind: 'local'; readonly id: number; readonly bits?: number; readonly wide?: boolean }
  | { readonly kind: 'load'; readonly place: Place; readonly bits?: number }
  | { readonly kind: 'binary'; readonly op: IntegerOp; readonly a: Expr; readonly b: Expr }
  /** Gives 0 or 1. */
  | { readonly kind: 'compare'; readonly op: Comparison; readonly a: Expr; readonly b: Expr }
  /** Gives 0 or 1, from two tests. Skips `b` if `a` decides. */
  | { readonly kind: 'logical'; readonly op: 'and' | 'or'; readonly a: Expr; readonly b: Expr }
  /** Evaluates only the side that it gives, or both and without a jump if `eager`. Absent, the back end chooses. */
  | {
      readonly kind: 'choose';
      readonly test: Expr;
      readonly yes: Expr;
      readonly no: Expr;
      readonly eager?: boolean;
    }
  /** Asks the host whether a condition holds. */
  | { readonly kind: 'watch' };

/** Arguments and results pass through scratch limbs. Nothing is recursive, so those have fixed places. */
export type Call =
  /** `base` is for a function that takes one: in limbs, from the start of the state or from the caller's base. */
  | {
      readonly kind: 'call';
      readonly name: string;
      readonly base?: { readonly space: 'state' | 'instance'; readonly offset: number };
    }
  /** A system task, in the caller's instance. */
  | { readonly kind: 'task'; readonly site: number }
  | { readonly kind: 'routine'; readonly routine: number };

export interface Case {
  readonly labels: readonly number[];
  readonly body: Code;
}

export type Statement =
  | { readonly kind: 'assign'; readonly local: number; readonly value: Expr }
  | { readonly kind: 'store'; readonly place: Place; readonly value: Expr }
  | { readonly kind: 'if'; readonly test: Expr; readonly yes: Code; readonly no: Code }
  /** No case falls through. */
  | {
      readonly kind: 'switch';
      readonly selector: Expr;
      readonly cases: readonly Case[];
      readonly otherwise: Code;
    }
  | { readonly kind: 'while'; readonly test: Expr; readonly body: Code }
  | { readonly kind: 'return'; readonly value: Expr }
  | Call;

export type Code = readonly Statement[];

export interface KernelFunction {
  /** Letters, digits and underscores. */
  readonly name: string;
  /** It belongs to a stage, and takes the base of an instance's state. */
  readonly hasBase: boolean;
  /** It takes one more argument, as local 0. */
  readonly hasArgument?: boolean;
  readonly body: Code;
}

/** An operation too wide or too rare to spell out. Its operands, then its result, start at scratch limb `offset`. */
export interface Routine {
  readonly operator: Operator;
  readonly widths: readonly number[];
  readonly offset: number;
}

export interface Kernel {
  readonly target: Target;
  readonly functions: readonly KernelFunction[];
  readonly routines: readonly Routine[];
  readonly scratchLimbs: number;
  /** What scratch limbs must hold from the start. */
  readonly tables: readonly { readonly offset: number; readonly contents: Int32Array }[];
  /** The functions that the runtime calls. */
  readonly exports: readonly string[];
  /** Functions of an earlier kernel, without their bodies. */
  readonly imports: readonly KernelFunction[];
}
