// The public types of equivalence checking.

import type { SourceOptions, Value } from '../../api/types.js';

/** One side of a check. Its options go before those that both sides share. */
export interface EquivalenceSide extends SourceOptions {
  readonly files: string | readonly string[];
}

export interface EquivalenceOptions extends SourceOptions {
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

export interface Difference {
  readonly name: string;
  readonly a: bigint;
  readonly b: bigint;
}

/** A run of the simulator that tells two designs apart. */
export interface Counterexample {
  /** With `collapse`: words that both designs start with, in place of their first values. */
  readonly memories: readonly { readonly name: string; readonly value: bigint }[];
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

export type Verdict =
  | {
      readonly verdict: 'equivalent';
      /** The logic is identical; or no inputs tell it apart; or no run of any length does. */
      readonly proof: 'structure' | 'miter' | 'induction';
      /** The cycles that the induction spans: its k. */
      readonly steps: number;
    }
  | { readonly verdict: 'different'; readonly counterexample: Counterexample }
  | {
      readonly verdict: 'undecided';
      /** No inputs tell the designs apart within this many cycles. That is no proof. */
      readonly depth: number;
      readonly reason: 'timeout' | 'depth' | 'interrupted' | 'size' | 'reals' | 'unsettled';
    };

export type Equivalence = Verdict & {
  /** The outputs and the state that were compared. */
  readonly compared: readonly string[];
  /** What the verdict does not cover. */
  readonly notes: readonly string[];
};
