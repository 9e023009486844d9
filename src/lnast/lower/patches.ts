// The bits that an assignment puts into a variable, with those that fall outside it dropped.

import type { NodeId } from '../../lgraph/graph.js';
import type { Logic } from '../../lgraph/logic.js';
import { toSigned } from '../../support/bits.js';
import type { Expression, Target, Variable } from '../tree.js';
import { placeAt, type Expressions } from './expressions.js';
import { depthOf } from './places.js';

export interface Patch {
  readonly variable: Variable;
  readonly index: NodeId | undefined;
  /** Where `value` starts. */
  readonly from: number;
  readonly value: NodeId;
  /** If the place is known only at run time: the bits written. It and `value` then have the variable's width. */
  readonly mask?: NodeId;
}

/** Shifts left by a signed amount, into a value of `width` bits. */
function shifted(logic: Logic, value: NodeId, amount: NodeId, width: number): NodeId {
  const amountWidth = logic.width(amount);
  const negative = logic.slice(amount, amountWidth - 1, 1);
  const left = logic.binary('shl', logic.resize(value, width), amount);
  if (logic.value(negative) === 0n) return left;
  const right = logic.binary('lshr', value, logic.binary('sub', logic.constant(amountWidth, 0), amount));
  return logic.mux(negative, logic.resize(right, width), left);
}

/** Nothing if the target is known to lie outside the variable. */
export function patchOf(
  logic: Logic,
  expressions: Expressions,
  target: Target,
  source: Expression,
): Patch | undefined {
  const { variable, width } = target;
  const index = expressions.optional(target.index);
  if (index !== undefined && (logic.value(index) ?? 0n) >= depthOf(variable)) return undefined;
  const offset = expressions.optional(target.offset);
  const value = expressions.lower(source);
  let start = 0;
  if (offset !== undefined) {
    const known = logic.value(offset);
    if (known === undefined) {
      const mask = shifted(logic, logic.constant(width, -1), offset, variable.width);
      return { variable, index, from: 0, value: shifted(logic, value, offset, variable.width), mask };
    }
    start = Number(toSigned(known, logic.width(offset)));
  }
  const from = Math.max(start, 0);
  const to = Math.min(start + width, variable.width);
  if (from >= to) return undefined;
  return { variable, index, from, value: logic.slice(value, from - start, to - from) };
}

export interface MaskedValue {
  readonly value: NodeId;
  readonly mask?: NodeId;
}

/** As a value of the variable's width, with a mask unless every bit is written. */
export function widened(logic: Logic, { variable, from, value, mask }: Patch): MaskedValue {
  const width = logic.width(value);
  if (width === variable.width) return mask === undefined ? { value } : { value, mask };
  return {
    value: placeAt(logic, value, from, variable.width),
    mask: placeAt(logic, logic.constant(width, -1), from, variable.width),
  };
}

/** The value after a write. The written value is 0 outside its mask. */
export function overlay(logic: Logic, earlier: NodeId, { value, mask }: MaskedValue): NodeId {
  return mask === undefined
    ? value
    : logic.binary('or', logic.binary('and', earlier, logic.not(mask)), value);
}
