// System functions. Those that need no runtime become plain logic.

import { REFUSED, SIGNATURES } from '../../../../runtime/tasks/signatures.js';
import type { RealFunction } from '../../../lgraph/reals.js';
import type { Expression } from '../../../lnast/tree.js';
import { bitLength } from '../../../support/bits.js';
import { errorAt, suggestion } from '../../../support/diagnostics.js';
import { toReal, whole } from '../expressions/convert.js';
import { computed, emit, integral, selfDetermined, type Operand } from '../expressions/operand.js';
import { castValue, withSigning } from '../expressions/patterns.js';
import { callOnce, resultType } from '../expressions/strings.js';
import {
  and,
  binary,
  constant,
  equals,
  mux,
  nonZero,
  or,
  plus,
  real,
  realConstant,
  resize,
  slice,
  TIME,
  TRUE,
} from '../../../lnast/build.js';
import type { Code } from '../scopes/code.js';
import { STEPS } from '../scopes/effort.js';
import type { Scope } from '../scopes/scope.js';
import { store } from '../statements/assign.js';
import type * as ast from '../syntax/ast.js';
import { INT, INTEGER, LOGIC, REAL, SHORTREAL, vector, type Type } from '../types/types.js';
import { callRuntime, checkCount } from './calls.js';
import { inStandardForm } from './extensions.js';
import { argumentsOf, QUERIES, type Binder } from './queries.js';
import { bindSampled } from './sampled.js';
import { bitsToSingle, singleToBits } from './singles.js';

function unary(type: Type, compute: (code: Code, operand: Operand) => Expression): Binder {
  return (scope, call) => {
    const operand = scope.bind(argumentsOf(call, 1)[0]);
    return selfDetermined(type, call.loc, (code) => compute(code, operand));
  };
}

function ofReals(fn: RealFunction, count: number): Binder {
  return (scope, call) => {
    const operands = argumentsOf(call, count).map((arg) => scope.bind(arg));
    return selfDetermined(REAL, call.loc, (code) =>
      real(
        fn,
        operands.map((operand) => toReal(code, operand)),
      ),
    );
  };
}

function countOnes(code: Code, value: Expression): Expression {
  code.effort.spend(STEPS.word);
  if (value.width === 1) return value;
  const half = value.width >> 1;
  const width = bitLength(BigInt(value.width));
  return binary(
    'add',
    resize(countOnes(code, slice(value, 0, half)), width),
    resize(countOnes(code, slice(value, half, value.width - half)), width),
  );
}

/** The number of bits up to the highest 1. */
function significantLength(code: Code, value: Expression): Expression {
  code.effort.spend(STEPS.word);
  if (value.op === 'const') return constant(32, bitLength(value.value));
  if (value.width === 1) return resize(value, 32);
  const half = value.width >> 1;
  const high = slice(value, half, value.width - half);
  return mux(
    nonZero(high),
    plus(significantLength(code, high), half),
    significantLength(code, slice(value, 0, half)),
  );
}

function clog2(code: Code, operand: Operand): Expression {
  const value = emit(code, whole(operand));
  return mux(nonZero(value), significantLength(code, plus(value, -1)), constant(32, 0));
}

const atMostOne = (value: Expression): Expression => equals(and(value, plus(value, -1)), 0);

function countBits(scope: Scope, call: ast.SystemCall): Operand {
  const [subject, ...controls] = argumentsOf(call, 2, Infinity).map((arg) => scope.bind(arg));
  return selfDetermined(INT, call.loc, (code) => {
    const wanted = controls
      .filter((control) => !control.unknown)
      .map((control) => slice(emit(code, control), 0, 1));
    const count = resize(countOnes(code, emit(code, subject)), 32);
    const counted = (bit: number, amount: Expression): Expression =>
      mux(wanted.map((control) => equals(control, bit)).reduce(or, constant(1, 0)), amount, constant(32, 0));
    return binary(
      'add',
      counted(1, count),
      counted(0, binary('sub', constant(32, subject.type.width), count)),
    );
  });
}

/** The time in the scope's unit, rounded unless it is a real. */
function time(type: Type): Binder {
  return (scope, call) => {
    checkCount(call, 0);
    const perUnit = 10n ** BigInt(scope.home.timescale.unit - scope.design.precision);
    if (type === REAL)
      return computed(
        type,
        call.loc,
        real('div', [real('fromUnsigned', [TIME]), realConstant(Number(perUnit))]),
      );
    const units = perUnit === 1n ? TIME : binary('udiv', plus(TIME, perUnit / 2n), constant(64, perUnit));
    return computed(type, call.loc, resize(units, type.width));
  };
}

function ticks(_: Scope, call: ast.SystemCall): Operand {
  checkCount(call, 0);
  return computed(vector(64), call.loc, TIME);
}

function seconds(scope: Scope, call: ast.SystemCall): Operand {
  checkCount(call, 0);
  return computed(
    REAL,
    call.loc,
    real('div', [real('fromUnsigned', [TIME]), realConstant(10 ** -scope.design.precision)]),
  );
}

/** Fails, and leaves its target alone, for a value that is no member of the target's enum. */
function cast(scope: Scope, call: ast.SystemCall): Operand {
  const [target, source] = argumentsOf(call, 2).map((arg) => scope.bind(arg));
  const { type } = target;
  return selfDetermined(INT, call.loc, (code) => {
    const value = code.hold(
      castValue(code, source, type.kind === 'enum' ? vector(Math.max(type.width, source.type.width)) : type),
    );
    const members = type.kind === 'enum' ? [...type.values.values()] : undefined;
    code.effort.spend(members?.length ?? 0);
    const fits =
      members
        ?.map((member) => binary('eq', value, resize(constant(type.width, member), value.width, type.signed)))
        .reduce(or) ?? TRUE;
    const success = code.nested();
    store(success, target, resize(value, type.width), { loc: call.loc });
    code.when(fits, success.body);
    return resize(fits, 32);
  });
}

const MATH = 'ln log10 exp sqrt floor ceil sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh'.split(
  ' ',
) as RealFunction[];

const FUNCTIONS = new Map<string, Binder>([
  ['$signed', (scope, call) => withSigning(scope.bind(argumentsOf(call, 1)[0]), true, call.loc)],
  ['$unsigned', (scope, call) => withSigning(scope.bind(argumentsOf(call, 1)[0]), false, call.loc)],
  ['$cast', cast],
  ...QUERIES,
  ['$clog2', unary(INTEGER, clog2)],
  ['$countones', unary(INT, (code, operand) => resize(countOnes(code, emit(code, operand)), 32))],
  ['$countbits', countBits],
  ['$onehot0', unary(LOGIC, (code, operand) => atMostOne(emit(code, operand)))],
  [
    '$onehot',
    unary(LOGIC, (code, operand) => {
      const value = emit(code, operand);
      return and(nonZero(value), atMostOne(value));
    }),
  ],
  [
    '$isunknown',
    unary(LOGIC, (_, { unknown, type }) =>
      constant(1, Number(Object.values(unknown?.(type) ?? {}).some(Boolean))),
    ),
  ],
  ['$time', time(vector(64))],
  ['$stime', time(vector(32))],
  ['$realtime', time(REAL)],
  ['$simtime', ticks],
  ['$abstime', seconds],
  ['$rtoi', unary(INTEGER, (code, operand) => real('round', [real('trunc', [toReal(code, operand)])], 32))],
  ['$itor', unary(REAL, (code, operand) => toReal(code, whole(operand)))],
  ['$realtobits', unary(vector(64), toReal)],
  ['$bitstoreal', unary(REAL, (code, operand) => resize(emit(code, integral(operand)), 64))],
  ['$shortrealtobits', unary(vector(32), (code, operand) => singleToBits(toReal(code, operand)))],
  [
    '$bitstoshortreal',
    unary(SHORTREAL, (code, operand) => bitsToSingle(resize(emit(code, integral(operand)), 32))),
  ],
  ...MATH.map((fn) => [`$${fn}`, ofReals(fn, 1)] as const),
  ...(['pow', 'atan2', 'hypot'] as const).map((fn) => [`$${fn}`, ofReals(fn, 2)] as const),
  ...['$past', '$sampled', '$rose', '$fell', '$stable', '$changed'].map(
    (name) => [name, bindSampled] as const,
  ),
]);

export function bindSystemFunction(scope: Scope, source: ast.SystemCall): Operand {
  const call = inStandardForm(source);
  const { name, args, loc } = call;
  const binder = FUNCTIONS.get(name);
  if (binder) return binder(scope, call);
  const signature = SIGNATURES.get(name);
  const type = resultType(name);
  if (!signature) {
    const reason = REFUSED.get(name);
    if (reason) throw errorAt(loc, `${name} is not supported: ${reason}`);
    throw errorAt(
      loc,
      `the system task or function ${name} is unknown or not supported${suggestion(name, [...FUNCTIONS.keys(), ...SIGNATURES.keys()])}`,
    );
  }
  if (!type) throw errorAt(loc, `${name} is a task, so it gives no value`);
  return selfDetermined(type, loc, (code) => {
    const only =
      name === '$test$plusargs' && args.length === 1 && args[0]?.kind === 'string' ? args[0] : undefined;
    return only ? callOnce(code, name, only.value, loc) : callRuntime(code, scope, call, signature, type);
  });
}
