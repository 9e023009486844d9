// Literals as operands.

import { realToBits } from '../../../lgraph/reals.js';
import { ones } from '../../../support/bits.js';
import { constant } from '../../../lnast/build.js';
import type { Scope } from '../scopes/scope.js';
import type * as ast from '../syntax/ast.js';
import { LOGIC, REAL, vector } from '../types/types.js';
import { checkWidth, computed, type Operand } from './operand.js';
import { textToBits } from './strings.js';
import { extendUnknown } from './unknowns.js';

export function bindNumber({ width, signed, sized, value, xMask, zMask, loc }: ast.NumberLiteral): Operand {
  const operand = computed(vector(checkWidth(width, loc), signed), loc, constant(width, value));
  if (xMask === 0n && zMask === 0n) return operand;
  return { ...operand, unknown: extendUnknown({ x: xMask, z: zMask }, width, sized), tristate: zMask !== 0n };
}

export function bindFill({ bit, loc }: ast.FillLiteral): Operand {
  const operand: Operand = {
    type: LOGIC,
    loc,
    emit: (_, { width }) => constant(width, bit === '1' ? -1 : 0),
  };
  if (bit === '0' || bit === '1') return operand;
  return {
    ...operand,
    unknown: ({ width }) => ({ x: 0n, z: 0n, [bit]: ones(width) }),
    tristate: bit === 'z',
  };
}

export function bindReal({ value, loc }: Pick<ast.RealLiteral, 'value' | 'loc'>): Operand {
  return computed(REAL, loc, constant(64, realToBits(value)));
}

/** In the scope's unit, rounded to its precision. */
export function bindTime(scope: Scope, { value, exponent, loc }: ast.TimeLiteral): Operand {
  const { unit, precision } = scope.home.timescale;
  return bindReal({
    value: Math.round(value * 10 ** (exponent - precision)) / 10 ** (unit - precision),
    loc,
  });
}

export function bindText({ value, loc }: ast.StringLiteral): Operand {
  const type = vector(checkWidth(8 * Math.max(value.length, 1), loc));
  return { ...computed(type, loc, textToBits(value)), literal: value };
}
