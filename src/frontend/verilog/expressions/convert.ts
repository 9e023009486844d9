// The conversions that assignments and conditions make.

import type { Expression } from '../../../lnast/tree.js';
import { bitLength } from '../../../support/bits.js';
import { errorAt } from '../../../support/diagnostics.js';
import { convertCollection } from '../collections/calls.js';
import { significantBits } from '../logic/bounds.js';
import { bitsOf, constant, nonZero, not, real, realConstant, resize } from '../../../lnast/build.js';
import type { Code } from '../scopes/code.js';
import { STEPS } from '../scopes/effort.js';
import { INT, isIntegral, isReal, isUnpackedArray, sameShape, spell, type Type } from '../types/types.js';
import { checkWhole, emit, integral, type Context, type Operand } from './operand.js';
import { stringToBits, textToBits, toString, type CallArgument } from './strings.js';

export function toReal(code: Code, operand: Operand): Expression {
  if (isReal(operand.type)) return emit(code, operand);
  return real(operand.type.signed ? 'fromSigned' : 'fromUnsigned', [emit(code, integral(operand))]);
}

/** One bit: whether the operand counts as true. */
export function truthOf(code: Code, operand: Operand): Expression {
  if (isReal(operand.type)) return not(real('eq', [emit(code, operand), realConstant(0)], 1));
  return nonZero(emit(code, integral(operand)));
}

/** An operand as an index or a count: a real is rounded. */
export function whole(operand: Operand): Operand {
  if (!isReal(operand.type)) return integral(operand);
  return {
    type: INT,
    loc: operand.loc,
    emit: (code, { width }) => real('round', [emit(code, operand)], width),
  };
}

export function intArgument(code: Code, operand: Operand): CallArgument {
  return { kind: 'value', value: convert(code, operand, INT), type: 'signed' };
}

/** The context of an integral value that is assigned to this many bits. */
export function assignedContext({ type }: Operand, width: number): Context {
  return { width: Math.max(width, type.width), signed: type.signed };
}

function warnOfTruncation(code: Code, operand: Operand, value: Expression, width: number): void {
  const needed =
    value.op === 'const' && !operand.type.signed ? bitLength(value.value) : significantBits(value);
  if (needed > width)
    code.warn(operand.loc, `this value of ${operand.type.width} bits is truncated to ${width}`);
}

/** The value that assigning an operand gives to a variable of some type. `implicit` warns if bits are lost. */
export function convert(code: Code, operand: Operand, type: Type, implicit = false): Expression {
  const source = operand.type;
  code.effort.spend(type.width * STEPS.bit);
  if (isIntegral(source) && isIntegral(type)) {
    const value = operand.emit(code, assignedContext(operand, type.width));
    if (implicit && value.width > type.width) warnOfTruncation(code, operand, value, type.width);
    return resize(value, type.width);
  }
  if (isReal(type) && (isReal(source) || isIntegral(source))) {
    return type.kind === 'real' ? toReal(code, operand) : real('single', [toReal(code, operand)]);
  }
  if (isReal(source) && isIntegral(type)) return real('round', [emit(code, operand)], type.width);
  if (type.kind === 'string' && isIntegral(source)) return toString(code, operand);
  if (source.kind === 'string' && isIntegral(type)) return stringToBits(code, operand, type.width);
  if (source.kind === 'collection' || type.kind === 'collection')
    return convertCollection(code, operand, type);
  if (
    operand.literal !== undefined &&
    isUnpackedArray(type) &&
    isIntegral(type.element) &&
    type.element.width === 8
  ) {
    return constant(
      checkWhole(type, operand.loc).width,
      bitsOf(textToBits(operand.literal.padEnd(type.width / 8, '\0').slice(0, type.width / 8))),
    );
  }
  if (source.kind !== 'void' && sameShape(source, type)) return emit(code, operand);
  throw errorAt(operand.loc, `a value of type ${spell(source)} cannot be assigned to ${spell(type)}`);
}
