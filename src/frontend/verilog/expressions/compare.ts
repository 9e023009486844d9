// Comparisons, and the matching of a value against the labels of a `case` or the set of an `inside`.

import type { Expression } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import { eachElement, handleOf, operate } from '../collections/calls.js';
import {
  and,
  binary,
  constant,
  equals,
  FALSE,
  not,
  or,
  real,
  ref,
  signOf,
  split,
  TRUE,
} from '../../../lnast/build.js';
import type { Code } from '../scopes/code.js';
import { STEPS } from '../scopes/effort.js';
import type { Scope } from '../scopes/scope.js';
import type * as ast from '../syntax/ast.js';
import {
  holdsCollections,
  isIntegral,
  isReal,
  isSequence,
  isUnpackedArray,
  LOGIC,
  queueOf,
  sameShape,
  spell,
  unpack,
  wordCount,
  type Type,
} from '../types/types.js';
import { convert, toReal } from './convert.js';
import { commonContext, computed, emit, selfDetermined, type Context, type Operand } from './operand.js';
import { callFunction, textArgument, toString } from './strings.js';
import { maskOf, mayBeUnknown } from './unknowns.js';

/** Which X and Z bits of literals match anything. The others match only themselves. */
export type Wildcards = 'none' | 'z' | 'xz' | 'right';

/** The bits that two operands must agree in, and whether their X and Z let them match at all. */
export function caredBits(
  code: Code,
  a: Operand,
  b: Operand,
  context: Context,
  wildcards: Wildcards,
): { cared: Expression; canMatch: Expression } {
  const [left, right] = [a, b].map((side) => ({
    x: maskOf(side, 'x').emit(code, context),
    z: maskOf(side, 'z').emit(code, context),
  }));
  const ignored = {
    none: [],
    z: [left.z, right.z],
    xz: [left.x, left.z, right.x, right.z],
    right: [right.x, right.z],
  }[wildcards];
  const cared = not(ignored.reduce(or, constant(context.width, 0)));
  const differing = or(binary('xor', left.x, right.x), binary('xor', left.z, right.z));
  return { cared, canMatch: wildcards === 'xz' ? TRUE : equals(and(differing, cared), 0) };
}

function compareStrings(code: Code, order: 'eq' | 'lt', a: Operand, b: Operand): Expression {
  const [left, right] = [textArgument(code, a), textArgument(code, b)];
  if (left.kind === 'text' && right.kind === 'text') {
    return (order === 'eq' ? left.text === right.text : left.text < right.text) ? TRUE : FALSE;
  }
  if (order === 'lt') return signOf(callFunction(code, 'string.compare', [left, right], a.loc));
  const handle = (arg: typeof left, operand: Operand): Expression =>
    arg.kind === 'value' && arg.type === 'string' ? arg.value : toString(code, operand);
  return binary('eq', handle(left, a), handle(right, b));
}

function equalCollections(code: Code, a: Operand, b: Operand): Expression {
  const { type, loc } = a;
  if (!(type.kind === 'collection' || isUnpackedArray(type)) || holdsCollections(type.element)) {
    throw errorAt(loc, `comparing values of type ${spell(type)} is not supported`);
  }
  return operate(
    code,
    loc,
    'equal',
    [handleOf(code, a), convert(code, b, isSequence(type) ? queueOf(type.element) : type)],
    LOGIC,
  );
}

/** `wildcards` is absent for `==`, to which an X or Z is just a 0. */
export function equal(
  code: Code,
  a: Operand,
  b: Operand,
  context: Context,
  wildcards?: Wildcards,
): Expression {
  if (isIntegral(a.type) && isIntegral(b.type)) {
    const [left, right] = [a.emit(code, context), b.emit(code, context)];
    if (!wildcards || !(mayBeUnknown(a) || mayBeUnknown(b))) return binary('eq', left, right);
    const { cared, canMatch } = caredBits(code, a, b, context, wildcards);
    return and(canMatch, binary('eq', and(left, cared), and(right, cared)));
  }
  if (isReal(a.type) || isReal(b.type)) return real('eq', [toReal(code, a), toReal(code, b)], 1);
  if (a.type.kind === 'string' || b.type.kind === 'string') return compareStrings(code, 'eq', a, b);
  if (holdsCollections(a.type) || holdsCollections(b.type)) return equalCollections(code, a, b);
  if (sameShape(a.type, b.type)) return binary('eq', emit(code, a), emit(code, b));
  throw errorAt(b.loc, `a value of type ${spell(a.type)} cannot be compared with ${spell(b.type)}`);
}

export function ordered(
  code: Code,
  op: '<' | '<=' | '>' | '>=',
  a: Operand,
  b: Operand,
  context: Context,
): Expression {
  const [low, high] = op === '<' || op === '<=' ? [a, b] : [b, a];
  const strict = op === '<' || op === '>';
  if (isReal(a.type) || isReal(b.type))
    return real(strict ? 'lt' : 'le', [toReal(code, low), toReal(code, high)], 1);
  const less = (first: Operand, second: Operand): Expression => {
    if (a.type.kind === 'string' || b.type.kind === 'string')
      return compareStrings(code, 'lt', first, second);
    if (!isIntegral(a.type) || !isIntegral(b.type))
      throw errorAt(b.loc, `'${op}' cannot compare these types`);
    return binary(context.signed ? 'slt' : 'ult', first.emit(code, context), second.emit(code, context));
  };
  return strict ? less(low, high) : not(less(high, low));
}

/** A value, or a range whose ends may be open. */
export type Label = { readonly value: Operand } | { readonly low?: Operand; readonly high?: Operand };

export function bindLabel(scope: Scope, label: ast.Expression | ast.ValueRange, subject: Type): Label {
  if (label.kind !== 'range')
    return { value: scope.bind(label, label.kind === 'pattern' ? subject : undefined) };
  const end = (bound: ast.Expression): Operand | undefined =>
    bound.kind === 'unbounded' ? undefined : scope.bind(bound);
  return { low: end(label.low), high: end(label.high) };
}

/** The context that a subject shares with all its labels. */
export function matchContext(subject: Operand, labels: readonly Label[]): Context {
  const operands = labels.flatMap((label) =>
    'value' in label ? [label.value] : [label.low ?? subject, label.high ?? subject],
  );
  const types = [subject, ...operands].map(
    ({ type }) => unpack(type.kind === 'collection' ? type.element : type).word,
  );
  return isIntegral(subject.type) && types.every(isIntegral) ? commonContext(types) : subject.type;
}

/** The subject, computed just once for all the labels. */
export function fixSubject({ type, loc, unknown }: Operand, context: Context, value: Expression): Operand {
  const fixed = computed(type, loc, value);
  return unknown ? { ...fixed, unknown: () => unknown(context) } : fixed;
}

export function matches(
  code: Code,
  subject: Operand,
  label: Label,
  shared: Context,
  wildcards: Wildcards,
): Expression {
  const contextWith = ({ type }: Operand): Context =>
    shared.width >= type.width ? shared : commonContext([shared, type]);
  if (!('value' in label)) {
    const above = label.low ? ordered(code, '>=', subject, label.low, contextWith(label.low)) : TRUE;
    return and(above, label.high ? ordered(code, '<=', subject, label.high, contextWith(label.high)) : TRUE);
  }
  const { value } = label;
  if (value.type.kind === 'collection' && subject.type.kind !== 'collection') {
    const found = code.temporary('found', LOGIC);
    code.set(found, FALSE);
    eachElement(code, value, value.type, (body, item) =>
      body.set(found, or(ref(found), matches(body, subject, { value: item }, shared, wildcards))),
    );
    return ref(found);
  }
  if (!isUnpackedArray(value.type) || isUnpackedArray(subject.type))
    return equal(code, subject, value, contextWith(value), wildcards);
  const { word } = unpack(value.type);
  code.effort.spend(STEPS.word * wordCount(value.type), value.loc);
  const wordsOf = (array: Operand): Operand[] =>
    split(emit(code, array), word.width).map((bits) => computed(word, value.loc, bits));
  const masks = mayBeUnknown(value)
    ? { x: wordsOf(maskOf(value, 'x')), z: wordsOf(maskOf(value, 'z')) }
    : undefined;
  return wordsOf(value)
    .map((element, at) =>
      equal(code, subject, { ...element, mask: masks && ((kind) => masks[kind][at]) }, shared, wildcards),
    )
    .reduce(or);
}

export function bindInside(scope: Scope, { operand, set, loc }: ast.Inside): Operand {
  const subject = scope.bind(operand);
  const labels = set.map((label) => bindLabel(scope, label, subject.type));
  const context = matchContext(subject, labels);
  return selfDetermined(LOGIC, loc, (code) => {
    const fixed = fixSubject(subject, context, subject.emit(code, context));
    return labels.map((label) => matches(code, fixed, label, context, 'right')).reduce(or, FALSE);
  });
}
