// The operator `?:`.

import type { Expression } from '../../../lnast/tree.js';
import { FALSE, mux, ref, TRUE, valueOf } from '../../../lnast/build.js';
import type { Location } from '../../../support/source.js';
import type { Code } from '../scopes/code.js';
import type { Scope } from '../scopes/scope.js';
import type * as ast from '../syntax/ast.js';
import { equivalent, isIntegral, isReal, REAL, STRING, vector, type Type } from '../types/types.js';
import { convert, truthOf } from './convert.js';
import { floatingOf } from './floating.js';
import { commonContext, type Operand } from './operand.js';
import { rearranged } from './unknowns.js';

function resultType(values: readonly Operand[]): Type {
  const types = values.map((value) => value.type);
  if (types.some(isReal)) return REAL;
  if (types.some((type) => type.kind === 'string')) return STRING;
  if (types.every((type) => type === types[0])) return types[0];
  const named = types.find((type) => type.kind === 'enum');
  if (
    named &&
    values.every(({ type, unknown }) => (unknown && type.width <= named.width) || equivalent(type, named))
  )
    return named;
  const { width, signed } = commonContext(types);
  return types.find((type) => !isIntegral(type)) ?? vector(width, signed);
}

interface Arm {
  /** The side effects of the condition, and of the value. */
  readonly before: Code;
  readonly inside: Code;
  readonly condition: Expression;
  readonly value: Expression;
}

/** Runs the side effects of only those conditions that are reached, and of the one value that is chosen. */
function chooseInOrder(code: Code, arms: readonly Arm[]): Expression {
  const { width } = arms[0].value;
  const result = code.temporary('choice', vector(width));
  const label = { name: code.unit.fresh('choice') };
  const block = code.nested();
  for (const { before, inside, condition, value } of arms) {
    block.append(before.body);
    inside.set(result, value);
    if (condition.op !== 'const') inside.push({ kind: 'exit', label });
    block.when(condition, inside.body);
  }
  code.push({ kind: 'block', label, body: block.body });
  return ref(result);
}

function choose(
  code: Code,
  conditions: readonly Operand[],
  valueAt: (code: Code, arm: number) => Expression,
): Expression {
  const arms: Arm[] = [];
  for (let at = 0; valueOf(arms.at(-1)?.condition ?? FALSE) !== 1n; at++) {
    const before = code.nested();
    const condition = at < conditions.length ? truthOf(before, conditions[at]) : TRUE;
    if (valueOf(condition) === 0n && before.body.length === 0) continue;
    const inside = valueOf(condition) === 0n ? code.dead() : code.nested();
    arms.push({ before, inside, condition, value: valueAt(inside, at) });
  }
  if (arms.some(({ before, inside }) => before.body.length + inside.body.length > 0))
    return chooseInOrder(code, arms);
  return arms.reduceRight(
    (otherwise, { condition, value }) => mux(condition, value, otherwise),
    arms[arms.length - 1].value,
  );
}

function choice(
  type: Type,
  loc: Location,
  conditions: readonly Operand[],
  values: readonly Operand[],
): Operand {
  if (!isIntegral(type))
    return {
      type,
      loc,
      emit: (code) => choose(code, conditions, (inside, arm) => convert(inside, values[arm], type)),
    };
  return {
    type,
    loc,
    emit: (code, context) => choose(code, conditions, (inside, arm) => values[arm].emit(inside, context)),
    floating: (code, context) =>
      choose(code, conditions, (inside, arm) => floatingOf(inside, values[arm], context)),
    tristate: values.some((value) => value.tristate),
  };
}

export function bindConditional(
  scope: Scope,
  { arms, otherwise, loc }: ast.Conditional,
  expected?: Type,
): Operand {
  const conditions = arms.map((arm) => scope.bind(arm.condition));
  const values = [...arms.map((arm) => arm.value), otherwise].map((value) => scope.bind(value, expected));
  const type = resultType(values);
  return rearranged(values, (chosen) => choice(type, loc, conditions, chosen));
}
