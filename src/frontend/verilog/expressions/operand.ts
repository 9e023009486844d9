// An expression whose names and type are resolved, but whose context is not known yet.
//
// Verilog sizes an expression in two passes: types go up the tree, then the context's width and signedness
// come down. Binding an expression is the first pass, and `emit` the second.

import type { Expression } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import { LIMITS } from '../../../support/limits.js';
import type { Location } from '../../../support/source.js';
import { resize } from '../../../lnast/build.js';
import type { Code } from '../scopes/code.js';
import { isIntegral, spell, wordCount, type Type } from '../types/types.js';
import type { Place } from './places.js';

export interface Context {
  readonly width: number;
  readonly signed: boolean;
}

/** The bits of a constant that were written as X, and as Z. In its value they are 0. */
export interface Unknown {
  readonly x: bigint;
  readonly z: bigint;
}

export interface Operand {
  readonly type: Type;
  readonly loc: Location;
  /**
   * Writes its side effects to `code` and gives its value. For an integral type the context is at least as
   * wide as the type; for any other it is the type.
   */
  emit(code: Code, context: Context): Expression;
  /** Present if it names storage. */
  readonly locate?: (code: Code) => Place;
  /** Present if it can be assigned, though it is no place: an element of a string or collection, or a stream. */
  readonly store?: (
    code: Code,
    value: Expression,
    write: (target: Operand, value: Expression) => void,
  ) => void;
  /** With `store`: the same operand with its indexes computed now. */
  readonly settle?: (code: Code) => Operand;
  readonly isStream?: boolean;
  /** For a replication with a count of 0, which has no value: writes its side effects. */
  readonly effects?: (code: Code) => void;
  /** For the element that a `with` clause looks at. */
  readonly index?: Operand;
  /** For `'{default: value}`: what every word of the unpacked array is given. */
  readonly everyWord?: Operand;
  /** The text of a string literal, or of a parameter that has one as its value. */
  readonly literal?: string;
  readonly unknown?: (context: Context) => Unknown;
  /** For a select, choice, cast or pattern of something with X or Z: an operand of its type that is 1 in those bits. */
  readonly mask?: (kind: keyof Unknown) => Operand;
  /** The bits that are Z as it drives a net, where that does not follow from `unknown` or `locate`. */
  readonly floating?: (code: Code, context: Context) => Expression;
  /** A literal in it has a Z. */
  readonly tristate?: boolean;
}

/** An operand that is computed in its own width, and then extended to its context. */
export function selfDetermined(
  type: Type,
  loc: Location,
  compute: (code: Code) => Expression,
  locate?: Operand['locate'],
): Operand {
  return { type, loc, emit: (code, { width, signed }) => resize(compute(code), width, signed), locate };
}

/** An operand for a value that is already computed. */
export function computed(type: Type, loc: Location, value: Expression): Operand {
  return selfDetermined(type, loc, () => value);
}

/** Its value where nothing around it has a say in its width. */
export function emit(code: Code, operand: Operand): Expression {
  return operand.emit(code, operand.type);
}

/** The context in which operands are compared or combined. */
export function commonContext(types: readonly Context[]): Context {
  return {
    width: types.reduce((widest, type) => Math.max(widest, type.width), 1),
    signed: types.every((type) => type.signed),
  };
}

export function integral(operand: Operand): Operand {
  if (isIntegral(operand.type)) return operand;
  throw errorAt(operand.loc, `expected an integral value, but this has the type ${spell(operand.type)}`);
}

export function checkWidth(width: number, loc: Location): number {
  if (width <= LIMITS.width) return width;
  throw errorAt(loc, `this is ${width} bits wide; the limit is ${LIMITS.width}`);
}

/** Refuses an unpacked array that is too large to be one value. */
export function checkWhole(type: Type, loc: Location | undefined): Type {
  if (type.width <= LIMITS.wholeArrayBits && wordCount(type) <= LIMITS.wholeArrayWords) return type;
  throw errorAt(
    loc,
    `an array of more than ${LIMITS.wholeArrayWords} words or ${LIMITS.wholeArrayBits} bits cannot be used as one value`,
  );
}
