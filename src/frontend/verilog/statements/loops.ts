// Loops, `break` and `continue`.

import type { Expression } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { truthOf, whole } from '../expressions/convert.js';
import { emit } from '../expressions/operand.js';
import { callFunction, textArgument } from '../expressions/strings.js';
import { binary, constant, mux, not, plus, ref, signOf, TRUE, valueOf } from '../logic/build.js';
import type { Code, Surroundings } from '../scopes/code.js';
import type { Scope } from '../scopes/scope.js';
import { declareLocal } from '../scopes/signals.js';
import type * as ast from '../syntax/ast.js';
import { dimensionsOf, INT } from '../types/types.js';
import { appendLabelled, declareVariables, executeAll } from './blocks.js';

type Labels = NonNullable<Surroundings['loop']>;

/** Writes a loop that `break` can leave. */
function breakable(code: Code, write: (code: Code, labels: Labels) => void): void {
  const labels = { exit: { name: 'break' }, next: { name: 'continue' } };
  const inner = code.nested();
  write(inner, labels);
  appendLabelled(code, labels.exit, inner.body);
}

function iteration(code: Code, scope: Scope, body: ast.Statement, loop: Labels): void {
  const inner = code.nested({ loop });
  code.design.execute(inner, scope, body);
  appendLabelled(code, loop.next, inner.body);
}

/** `while (test) fill`, where the test may have side effects. */
export function loopWhile(
  code: Code,
  test: (code: Code) => Expression,
  fill: (code: Code) => void,
  loc: Location,
): void {
  const body = code.nested();
  const condition = test(body);
  if (body.body.length === 0) {
    const isEntered = valueOf(condition) !== 0n;
    fill(isEntered ? body : code.dead());
    if (isEntered) code.push({ kind: 'while', condition, body: body.body, loc });
    return;
  }
  const label = { name: 'while' };
  body.when(not(condition), [{ kind: 'exit', label }]);
  fill(body);
  code.push({ kind: 'block', label, body: [{ kind: 'while', condition: TRUE, body: body.body, loc }] });
}

export function executeLoop(outer: Code, around: Scope, source: ast.For | ast.While | ast.Forever): void {
  const scope = source.kind === 'for' && source.declarations.length > 0 ? around.extend() : around;
  const test = (code: Code): Expression =>
    source.kind !== 'forever' && source.condition ? truthOf(code, scope.bind(source.condition)) : TRUE;
  if (source.kind === 'for') {
    declareVariables(outer, scope, source.declarations, 'automatic');
    executeAll(outer, scope, source.init);
  }
  breakable(outer, (code, labels) => {
    const fill = (body: Code): void => {
      iteration(body, scope, source.body, labels);
      if (source.kind === 'for') executeAll(body, scope, source.step);
      if (source.kind === 'doWhile') body.when(not(test(body)), [{ kind: 'exit', label: labels.exit }]);
    };
    loopWhile(code, source.kind === 'doWhile' ? () => TRUE : test, fill, source.loc);
  });
}

/** A negative count is 0. */
export function countOf(code: Code, scope: Scope, source: ast.Expression): Expression {
  const operand = whole(scope.bind(source));
  const count = emit(code, operand);
  return operand.type.signed ? mux(signOf(count), constant(count.width, 0), count) : count;
}

export function executeRepeat(
  outer: Code,
  scope: Scope,
  { count: source, body: statement, loc }: ast.Repeat,
): void {
  const count = countOf(outer, scope, source);
  breakable(outer, (code, labels) => {
    const body = code.nested();
    iteration(body, scope, statement, labels);
    code.push({ kind: 'repeat', count, body: body.body, loc });
  });
}

export function executeForeach(
  outer: Code,
  around: Scope,
  { array: source, variables, body, loc }: ast.Foreach,
): void {
  const array = around.bind(source);
  const isString = array.type.kind === 'string';
  const dimensions = isString ? [{ left: 0, right: 0 }] : dimensionsOf(array.type);
  if (variables.length > dimensions.length)
    throw errorAt(loc, `there are ${variables.length} loop variables for ${dimensions.length} dimensions`);
  if (!variables.some(Boolean)) return;
  const scope = around.extend();
  const nest = (code: Code, at: number, labels: Labels): void => {
    if (at === variables.length) return iteration(code, scope, body, labels);
    const name = variables[at];
    if (!name) return nest(code, at + 1, labels);
    const { left, right } = dimensions[at];
    const step = left > right ? -1 : 1;
    const end = isString
      ? callFunction(code, 'string.len', [textArgument(code, array)], loc)
      : constant(32, right + step);
    const { variable } = declareLocal(code, scope, { ...name, type: INT }, 'automatic', true);
    code.set(variable, constant(32, left));
    const fill = (inner: Code): void => {
      nest(inner, at + 1, labels);
      inner.set(variable, plus(ref(variable), step));
    };
    loopWhile(code, () => not(binary('eq', ref(variable), end)), fill, loc);
  };
  breakable(outer, (code, labels) => nest(code, 0, labels));
}

export function executeJump(code: Code, kind: 'break' | 'continue', loc: Location): void {
  const { loop } = code.around;
  if (!loop) throw errorAt(loc, `'${kind}' is not inside a loop`);
  code.push({ kind: 'exit', label: kind === 'break' ? loop.exit : loop.next, loc });
}
