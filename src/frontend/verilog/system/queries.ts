// The system functions that ask about a type or an array.

import type { Expression } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import { sizeOf } from '../collections/calls.js';
import { convert } from '../expressions/convert.js';
import { bindText } from '../expressions/literals.js';
import { computed, emit, selfDetermined, type Operand } from '../expressions/operand.js';
import { callFunction, textArgument } from '../expressions/strings.js';
import { binary, constant, lookUp, plus, TRUE } from '../../../lnast/build.js';
import type { Code } from '../scopes/code.js';
import type { Scope } from '../scopes/scope.js';
import type * as ast from '../syntax/ast.js';
import { typeOrTypeOf } from '../types/resolve.js';
import {
  dimensionsOf,
  holdsHandles,
  INT,
  INTEGER,
  isUnpackedArray,
  lengthOf,
  LOGIC,
  spell,
  unpack,
  vector,
  type Bounds,
  type Type,
} from '../types/types.js';
import { checkCount } from './calls.js';

export type Binder = (scope: Scope, call: ast.SystemCall) => Operand;

export function argumentsOf(call: ast.SystemCall, least: number, most = least): ast.Expression[] {
  checkCount(call, least, most);
  return call.args.map((arg) => {
    if (!arg) throw errorAt(call.loc, `no argument of ${call.name} can be left out`);
    return arg;
  });
}

function ofType(compute: (type: Type) => number): Binder {
  return (scope, call) =>
    computed(INTEGER, call.loc, constant(32, compute(typeOrTypeOf(scope, argumentsOf(call, 1)[0]))));
}

/** The number of elements of a string or a collection. */
function lengthNow(code: Code, operand: Operand): Expression {
  const { type, loc } = operand;
  return type.kind === 'string'
    ? callFunction(code, 'string.len', [textArgument(code, operand)], loc)
    : sizeOf(code, emit(code, operand), loc);
}

/** `fromLength` serves a dimension whose length changes. */
function ofDimension(
  compute: (bounds: Bounds) => number,
  fromLength: (length: Expression) => Expression,
): Binder {
  return (scope, call) => {
    const [array, number] = argumentsOf(call, 1, 2);
    const type = typeOrTypeOf(scope, array);
    const varies = type.kind === 'string' || (type.kind === 'collection' && type.form !== 'associative');
    const fixed = type.kind === 'collection' ? type.element : type;
    const dimensions = type.kind === 'bit' ? [{ left: 0, right: 0 }] : dimensionsOf(fixed);
    if (type.kind === 'collection' && !varies && call.name !== '$size')
      throw errorAt(array.loc, `${call.name} of an associative array is not supported`);
    if (number && unpack(fixed).word.kind === 'collection')
      throw errorAt(number.loc, `${call.name} cannot tell an inner dimension whose length changes`);
    const subject = varies || type.kind === 'collection' ? scope.bind(array) : undefined;
    if (!subject && dimensions.length === 0)
      throw errorAt(array.loc, `${call.name} needs an array, but this is ${spell(type)}`);
    const which = number && scope.bind(number);
    return selfDetermined(INTEGER, call.loc, (code) => {
      const first = subject ? [fromLength(lengthNow(code, subject))] : [];
      const results = [
        constant(32, 0),
        ...first,
        ...dimensions.map((bounds) => constant(32, compute(bounds))),
      ];
      return lookUp(which ? convert(code, which, INT) : TRUE, results);
    });
  };
}

function bitCount(scope: Scope, call: ast.SystemCall): Operand {
  const [source] = argumentsOf(call, 1);
  const type = typeOrTypeOf(scope, source);
  if (!holdsHandles(type)) return computed(INTEGER, call.loc, constant(32, type.width));
  const element = type.kind === 'collection' ? type.element : type.kind === 'string' ? vector(8) : type;
  if (holdsHandles(element)) throw errorAt(source.loc, `$bits of ${spell(type)} is not supported`);
  const operand = scope.bind(source);
  return selfDetermined(INTEGER, call.loc, (code) =>
    binary('mul', lengthNow(code, operand), constant(32, element.width)),
  );
}

function dimensionCount(type: Type, withPacked: boolean): number {
  if (type.kind === 'collection' || isUnpackedArray(type))
    return 1 + dimensionCount(type.element, withPacked);
  return withPacked ? dimensionsOf(type).length + Number(type.kind === 'string') : 0;
}

const firstIndex = (): Expression => constant(32, 0);
const lastIndex = (length: Expression): Expression => plus(length, -1);

export const QUERIES: readonly [string, Binder][] = [
  ['$bits', bitCount],
  ['$dimensions', ofType((type) => dimensionCount(type, true))],
  ['$unpacked_dimensions', ofType((type) => dimensionCount(type, false))],
  [
    '$typename',
    (scope, call) =>
      bindText({ kind: 'string', value: spell(typeOrTypeOf(scope, argumentsOf(call, 1)[0])), loc: call.loc }),
  ],
  ['$left', ofDimension(({ left }) => left, firstIndex)],
  ['$right', ofDimension(({ right }) => right, lastIndex)],
  ['$low', ofDimension(({ left, right }) => Math.min(left, right), firstIndex)],
  ['$high', ofDimension(({ left, right }) => Math.max(left, right), lastIndex)],
  [
    '$increment',
    ofDimension(
      ({ left, right }) => (left >= right ? 1 : -1),
      () => constant(32, -1),
    ),
  ],
  ['$size', ofDimension(lengthOf, (length) => length)],
  [
    '$is_signed',
    (scope, call) =>
      computed(LOGIC, call.loc, constant(1, Number(typeOrTypeOf(scope, argumentsOf(call, 1)[0]).signed))),
  ],
];
