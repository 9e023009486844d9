// The pure operations, shared by LNAST expressions and LGraph nodes. `evaluate.ts` gives their meaning.
//
// Values are two-state bit vectors of width 1 or more, with no sign of their own: where the sign matters
// there are two operations. Nothing is extended or truncated implicitly.

import type { RealFunction } from './reals.js';

/** Both operands have the result's width. Results wrap, and division or remainder by 0 gives 0. */
export type ArithmeticOp = 'and' | 'or' | 'xor' | 'add' | 'sub' | 'mul' | 'udiv' | 'sdiv' | 'urem' | 'srem';

/** The operands have equal widths; the result is one bit. */
export type CompareOp = 'eq' | 'ult' | 'slt';

/** The first operand has the result's width. The second, amount or exponent, is unsigned and of any width. */
export type ShiftOp = 'shl' | 'lshr' | 'ashr' | 'pow';

export type BinaryOp = ArithmeticOp | CompareOp | ShiftOp;

/**
 * The labels of a `case`, one list an arm, with no label twice. A selector that matches none picks one
 * more arm, numbered `labels.length`. The nodes made from one `case` share its table, so that a back end
 * can put them under one `switch` again.
 */
export interface CaseTable {
  readonly labels: readonly (readonly bigint[])[];
}

interface Shape<Op> {
  readonly op: Op;
  readonly width: number;
}

/** Each comment starts with the operands. */
export type Operator =
  | (Shape<'const'> & { readonly value: bigint })
  | Shape<BinaryOp>
  /** `[a]`, of the result's width. */
  | Shape<'not'>
  /** `[a]`: one bit, the exclusive or of all bits. */
  | Shape<'parity'>
  /** `[a]`: `width` bits from `offset` up, all inside `a`. */
  | (Shape<'slice'> & { readonly offset: number })
  /** One or more parts, the least significant first. */
  | Shape<'concat'>
  /** `[a]`, no wider than the result: its top bit repeats. */
  | Shape<'sext'>
  /** `[condition, whenTrue, whenFalse]`, with a condition of one bit. */
  | Shape<'mux'>
  /**
   * The multi-way mux, `[selector, otherwise, ...values]`. If the selector picks arm `arms[i]` of the
   * table, it gives `values[i]`; for any arm not listed it gives `otherwise`. `arms` ascends.
   */
  | (Shape<'select'> & { readonly table: CaseTable; readonly arms: readonly number[] })
  /** A function on reals, each held as 64 bits of IEEE 754. `reals.ts` has the widths. */
  | (Shape<'real'> & { readonly fn: RealFunction });

/** An operator with operands of some kind: subtrees in LNAST, node numbers in LGraph. */
export type Operation<Operand> = Operator & { readonly args: readonly Operand[] };

const OPERATORS: ReadonlySet<string> = new Set<Operator['op']>([
  ...(['const', 'not', 'parity', 'slice', 'concat', 'sext', 'mux', 'select', 'real'] as const),
  ...(['and', 'or', 'xor', 'add', 'sub', 'mul', 'udiv', 'sdiv', 'urem', 'srem'] as const),
  ...(['eq', 'ult', 'slt', 'shl', 'lshr', 'ashr', 'pow'] as const),
]);

/** Tells a pure operation from the other nodes of a tree or graph. */
export function isOperation<Operand, Other extends { readonly op: string }>(
  node: Operation<Operand> | Other,
): node is Operation<Operand> {
  return OPERATORS.has(node.op);
}

export function isCompare(op: string): op is CompareOp {
  return op === 'eq' || op === 'ult' || op === 'slt';
}
