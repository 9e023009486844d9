// The X and Z bits of constants. They are 0 in every value, but are followed so that they can be wildcards.

import { constant } from '../../../lnast/build.js';
import { toSigned, truncate } from '../../../support/bits.js';
import type { Type } from '../types/types.js';
import { computed, type Context, type Operand, type Unknown } from './operand.js';

/** The X and Z bits of a constant of some width, in any context. An unsized one extends its top X or Z. */
export function extendUnknown({ x, z }: Unknown, from: number, sized = true): (context: Context) => Unknown {
  return ({ width, signed }) => {
    const extend = (mask: bigint): bigint =>
      signed || !sized ? truncate(toSigned(mask, from), width) : mask;
    return { x: extend(x), z: extend(z) };
  };
}

export function mayBeUnknown({ unknown, mask }: Operand): boolean {
  return unknown !== undefined || mask !== undefined;
}

/** An operand of the same type that is 1 where this one is X, or Z. */
export function maskOf({ type, loc, unknown, mask }: Operand, kind: keyof Unknown): Operand {
  return (
    mask?.(kind) ?? {
      type,
      loc,
      emit: (_, context) => constant(context.width, unknown?.(context)[kind] ?? 0n),
    }
  );
}

/** The same for a value that is about to be converted to a type, which may have no X or Z. */
function maskFor(type: Type, operand: Operand, kind: keyof Unknown): Operand {
  if (mayBeUnknown(operand) && !type.twoState) return maskOf(operand, kind);
  return computed(type, operand.loc, constant(type.width, 0));
}

/**
 * Applies an operation that only moves the bits of its operands, and so moves their X and Z alike.
 * `types` are those that it converts them to.
 */
export function rearranged(
  operands: readonly Operand[],
  operation: (operands: readonly Operand[]) => Operand,
  types?: readonly Type[],
): Operand {
  const result = operation(operands);
  if (!operands.some(mayBeUnknown)) return result;
  const mask: Operand['mask'] = (kind) =>
    operation(
      operands.map((operand, at) => (types ? maskFor(types[at], operand, kind) : maskOf(operand, kind))),
    );
  return { ...result, mask };
}
