// Unary and binary operators, with the standard's rules for width and signedness.

import type { BinaryOp } from '../../../lgraph/ops.js';
import type { RealFunction } from '../../../lgraph/reals.js';
import type { Expression } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import {
  and,
  binary,
  constant,
  equals,
  FALSE,
  mux,
  negate,
  nonZero,
  not,
  or,
  parity,
  real,
  ref,
  resize,
  signOf,
  slice,
  valueOf,
} from '../../../lnast/build.js';
import type { Code } from '../scopes/code.js';
import { STEPS } from '../scopes/effort.js';
import type { Scope } from '../scopes/scope.js';
import type * as ast from '../syntax/ast.js';
import { isIntegral, isReal, LOGIC, REAL, vector, type Type } from '../types/types.js';
import { equal, fixSubject, ordered, type Wildcards } from './compare.js';
import { toReal, truthOf } from './convert.js';
import {
  commonContext,
  computed,
  emit,
  integral,
  selfDetermined,
  type Context,
  type Operand,
} from './operand.js';

const REDUCTIONS: Readonly<Record<string, (value: Expression) => Expression>> = {
  '&': (value) => (value.width === 1 ? value : equals(value, -1)),
  '|': nonZero,
  '^': parity,
};

export function bindUnary(scope: Scope, { op, operand: source, loc }: ast.Unary): Operand {
  const operand = scope.bind(source);
  if (op === '!') return selfDetermined(LOGIC, loc, (code) => not(truthOf(code, operand)));
  if (isReal(operand.type) && (op === '+' || op === '-')) {
    return selfDetermined(REAL, loc, (code) =>
      op === '+' ? emit(code, operand) : real('neg', [emit(code, operand)]),
    );
  }
  const { width, signed } = integral(operand).type;
  if (op === '+' || op === '-' || op === '~') {
    const apply = op === '~' ? not : op === '-' ? negate : (value: Expression): Expression => value;
    return { type: vector(width, signed), loc, emit: (code, context) => apply(operand.emit(code, context)) };
  }
  return selfDetermined(LOGIC, loc, (code) => {
    const reduced = REDUCTIONS[op.slice(-1)](emit(code, operand));
    return op.length === 2 ? not(reduced) : reduced;
  });
}

/** One operator of a chain, with its right operand. */
interface Step {
  readonly type: Type;
  /** The context of the left operand, if it is not that of the result. */
  readonly left?: Context;
  apply(code: Code, left: Expression, context: Context): Expression;
}

/** The operation for unsigned operands, and for signed ones. */
const ARITHMETIC: Readonly<Partial<Record<ast.BinaryOperator, readonly [BinaryOp, BinaryOp]>>> = {
  '+': ['add', 'add'],
  '-': ['sub', 'sub'],
  '*': ['mul', 'mul'],
  '/': ['udiv', 'sdiv'],
  '%': ['urem', 'srem'],
  '&': ['and', 'and'],
  '|': ['or', 'or'],
  '^': ['xor', 'xor'],
  '~^': ['xor', 'xor'],
};

const REAL_ARITHMETIC: Readonly<Partial<Record<ast.BinaryOperator, RealFunction>>> = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '/': 'div',
  '%': 'mod',
  '**': 'pow',
};

const WILDCARDS: Readonly<Record<string, Wildcards | undefined>> = { '=': 'none', '?': 'right' };

/** With a negative exponent only 1 and -1 give anything but 0. */
function power(base: Expression, signed: boolean, exponent: Expression, exponentSigned: boolean): Expression {
  const negative = exponentSigned ? signOf(exponent) : FALSE;
  const isUnit = or(equals(base, 1), signed ? equals(base, -1) : FALSE);
  const inverse = mux(isUnit, binary('pow', base, slice(exponent, 0, 1)), constant(base.width, 0));
  const positive =
    valueOf(base) === 2n ? binary('shl', constant(base.width, 1), exponent) : binary('pow', base, exponent);
  return mux(negative, inverse, positive);
}

/** The side effects of the right operand happen only if the left one leaves the result open. */
function logical(code: Code, op: '&&' | '||' | '->' | '<->', left: Expression, right: Operand): Expression {
  if (op === '<->') return binary('eq', left, truthOf(code, right));
  if (op === '->') return logical(code, '||', not(left), right);
  const isOpen = (value: Expression): Expression => (op === '&&' ? value : not(value));
  const decided = valueOf(isOpen(left)) === 0n;
  const branch = decided ? code.dead() : code.nested();
  const truth = truthOf(branch, right);
  if (decided) return left;
  if (branch.body.length === 0) return op === '&&' ? and(left, truth) : or(left, truth);
  const result = code.temporary('truth', LOGIC);
  code.set(result, left);
  branch.set(result, truth);
  code.when(isOpen(ref(result)), branch.body);
  return ref(result);
}

function comparison(op: ast.ComparingOperator, left: Operand, right: Operand): Step {
  const shared =
    isIntegral(left.type) && isIntegral(right.type) ? commonContext([left.type, right.type]) : left.type;
  return {
    type: LOGIC,
    left: shared,
    apply: (code, value, { width }) => {
      const fixed = fixSubject(left, shared, value);
      if (op === '<' || op === '<=' || op === '>' || op === '>=')
        return resize(ordered(code, op, fixed, right, shared), width);
      const same = equal(code, fixed, right, shared, WILDCARDS[op.charAt(2)]);
      return resize(op.startsWith('!') ? not(same) : same, width);
    },
  };
}

function integralStep(op: ast.BinaryOperator, left: Type, right: Operand): Step {
  const pair = ARITHMETIC[op];
  if (pair) {
    const { width, signed } = commonContext([left, right.type]);
    return {
      type: vector(width, signed),
      apply: (code, value, context) => {
        const result = binary(pair[Number(context.signed)], value, right.emit(code, context));
        return op === '~^' ? not(result) : result;
      },
    };
  }
  return {
    type: vector(left.width, left.signed),
    apply: (code, value, { signed }) => {
      if (op === '**') return power(value, signed, emit(code, right), right.type.signed);
      return binary(
        op.startsWith('<') ? 'shl' : op === '>>>' && signed ? 'ashr' : 'lshr',
        value,
        emit(code, right),
      );
    },
  };
}

function isComparing(op: ast.BinaryOperator): op is ast.ComparingOperator {
  return /^([<>]=?|[=!]=[=?]?)$/.test(op);
}

/** Of `left` only the type and the unknown bits are used: `apply` is handed its value. */
function stepOf(op: ast.BinaryOperator, left: Operand, right: Operand, loc: Location): Step {
  if (op === '&&' || op === '||' || op === '->' || op === '<->') {
    return {
      type: LOGIC,
      left: left.type,
      apply: (code, value, { width }) =>
        resize(logical(code, op, truthOf(code, computed(left.type, left.loc, value)), right), width),
    };
  }
  if (op.endsWith('?') && (isReal(left.type) || isReal(right.type)))
    throw errorAt(loc, `'${op}' cannot take a real`);
  if (isComparing(op)) return comparison(op, left, right);
  if (!isReal(left.type) && !isReal(right.type))
    return integralStep(op, integral(left).type, integral(right));
  const fn = REAL_ARITHMETIC[op];
  if (!fn) throw errorAt(loc, `'${op}' cannot take a real`);
  return {
    type: REAL,
    left: left.type,
    apply: (code, value) =>
      real(fn, [toReal(code, computed(left.type, left.loc, value)), toReal(code, right)]),
  };
}

function chain(first: Operand, steps: readonly Step[], loc: Location): Operand {
  return {
    type: steps[steps.length - 1].type,
    loc,
    emit: (code, context) => {
      const contexts = new Array<Context>(steps.length);
      for (let at = steps.length - 1; at >= 0; at--) {
        code.effort.spend(context.width * STEPS.bit);
        contexts[at] = context;
        context = steps[at].left ?? context;
      }
      return steps.reduce(
        (value, step, at) => step.apply(code, value, contexts[at]),
        first.emit(code, context),
      );
    },
  };
}

export function combine(op: ast.BinaryOperator, left: Operand, right: Operand, loc: Location): Operand {
  return chain(left, [stepOf(op, left, right, loc)], loc);
}

/** Walks the chain through the left operands in a loop, as it may be deeper than the call stack. */
export function bindBinary(scope: Scope, root: ast.Binary): Operand {
  const spine: ast.Binary[] = [];
  let leftmost: ast.Expression = root;
  for (; leftmost.kind === 'binary'; leftmost = leftmost.left) spine.push(leftmost);
  const first = scope.bind(leftmost);
  let left = first;
  const steps = spine.reverse().map(({ op, right, loc }) => {
    const step = stepOf(
      op,
      left,
      scope.bind(right, right.kind === 'pattern' || left.type.kind === 'collection' ? left.type : undefined),
      loc,
    );
    left = { type: step.type, loc, emit: first.emit };
    return step;
  });
  return chain(first, steps, root.loc);
}
