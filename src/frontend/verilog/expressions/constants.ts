// The values of constant expressions.

import { evaluateConstant, Obstacle } from '../../../lnast/evaluate.js';
import type { Expression } from '../../../lnast/tree.js';
import { toSigned } from '../../../support/bits.js';
import { errorAt } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { bitsOf, concat, constant, isConstant, resize, slice, split } from '../../../lnast/build.js';
import { Code } from '../scopes/code.js';
import { STEPS } from '../scopes/effort.js';
import type { Scope } from '../scopes/scope.js';
import type * as ast from '../syntax/ast.js';
import { holdsHandles, lengthOf, type StructType, type Type } from '../types/types.js';
import { convert, truthOf, whole } from './convert.js';
import { emit, selfDetermined, type Operand } from './operand.js';
import { stringOf } from './strings.js';
import { extendUnknown, maskOf, mayBeUnknown } from './unknowns.js';

/** The value of an expression after the code before it has run, or what keeps it from having one. */
export function evaluateCode(code: Code, value: Expression): Expression | Obstacle {
  if (code.body.length === 0 && isConstant(value)) return value;
  const { callees, constantTasks } = code.design;
  const result = evaluateConstant(
    code.body,
    value,
    (call) => callees.get(call)?.() ?? constantTasks.calleeOf(call),
    (steps) => code.effort.spend(steps * STEPS.evaluated),
  );
  return result instanceof Obstacle ? result : constant(value.width, result);
}

export function computeConstant(
  scope: Scope,
  loc: Location,
  compute: (code: Code) => Expression,
): Expression {
  const code = Code.start(scope, 'constant');
  const value = evaluateCode(code, compute(code));
  if (value instanceof Obstacle) throw errorAt(loc, `this must be a constant, but ${value.reason}`);
  return value;
}

export function constantOf(scope: Scope, operand: Operand, type = operand.type): Expression {
  return computeConstant(scope, operand.loc, (code) => convert(code, operand, type));
}

/** A constant's value in some type, which still knows its X and Z bits. */
export function frozen(scope: Scope, source: Operand, type: Type, loc: Location): Operand {
  const operand = constantOperand(type, loc, constantOf(scope, source, type));
  if (!mayBeUnknown(source) || type.twoState) return operand;
  const [x, z] = (['x', 'z'] as const).map((kind) => bitsOf(constantOf(scope, maskOf(source, kind), type)));
  return x === 0n && z === 0n
    ? operand
    : { ...operand, unknown: extendUnknown({ x, z }, type.width), tristate: z !== 0n };
}

export function holds(scope: Scope, condition: ast.Expression): boolean {
  return bitsOf(computeConstant(scope, condition.loc, (code) => truthOf(code, scope.bind(condition)))) === 1n;
}

/** The value of a small literal, which most bounds are, without binding it. */
export function plainNumber(source: ast.Expression): number | undefined {
  const isPlain =
    source.kind === 'number' && source.width === 32 && source.xMask === 0n && source.zMask === 0n;
  return isPlain ? Number(source.value) | 0 : undefined;
}

/** A bound, a count or an index. */
export function integerOf(scope: Scope, expression: ast.Expression): number {
  return plainNumber(expression) ?? integerFrom(scope, scope.bind(expression));
}

export function integerFrom(scope: Scope, source: Operand): number {
  const operand = whole(source);
  const { width, signed } = operand.type;
  const bits = bitsOf(computeConstant(scope, operand.loc, (code) => emit(code, operand)));
  // As in other tools, an unsigned `WIDTH - 1` that has wrapped around counts as -1.
  const value = signed || width === 32 ? toSigned(bits, width) : bits;
  if (value !== toSigned(value, 32))
    throw errorAt(source.loc, `${value} is too large here; the limit is ${2 ** 31 - 1}`);
  return Number(value);
}

/** A struct from the values of its members, with any padding between them. */
export function joinMembers({ members, width }: StructType, values: readonly Expression[]): Expression {
  const padded = values.map((value, at) =>
    resize(value, (at > 0 ? members[at - 1].offset : width) - members[at].offset),
  );
  return concat(padded.reverse());
}

/** Replaces the handles that strings have during elaboration by those of the simulation. */
function withLiveStrings(code: Code, type: Type, value: Expression, loc: Location): Expression {
  if (!holdsHandles(type)) return value;
  if (type.kind === 'array') {
    code.effort.spend(STEPS.word * lengthOf(type.bounds), loc);
    return concat(
      split(value, type.element.width).map((part) => withLiveStrings(code, type.element, part, loc)),
    );
  }
  // No operation on a collection is constant, so this one is empty.
  if (type.kind === 'collection') return value;
  if (type.kind !== 'struct') return stringOf(code, code.design.constantTasks.textOf(bitsOf(value)), loc);
  const members = type.members.map((member) =>
    withLiveStrings(code, member.type, slice(value, member.offset, member.type.width), loc),
  );
  return type.union ? value : joinMembers(type, members);
}

function constantOperand(type: Type, loc: Location, value: Expression): Operand {
  return selfDetermined(type, loc, (code) =>
    code.evaluated ? value : withLiveStrings(code, type, value, loc),
  );
}
