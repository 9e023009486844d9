// Loops, `break` and `continue`.

import type { Expression } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { sizeOf } from '../collections/calls.js';
import { selectEntry } from '../collections/elements.js';
import { traverse } from '../collections/methods.js';
import { truthOf, whole } from '../expressions/convert.js';
import { computed, emit, type Operand } from '../expressions/operand.js';
import { selectElement } from '../expressions/selects.js';
import { callFunction, textArgument } from '../expressions/strings.js';
import {
  binary,
  constant,
  mux,
  nonZero,
  not,
  plus,
  ref,
  signOf,
  TRUE,
  valueOf,
} from '../../../lnast/build.js';
import type { Code, Surroundings } from '../scopes/code.js';
import type { Scope } from '../scopes/scope.js';
import { declareLocal, operandOf } from '../scopes/signals.js';
import type * as ast from '../syntax/ast.js';
import { asArray, dimensionsOf, INT } from '../types/types.js';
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
  const inner = code.nested({ loop, runsOnce: false });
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

/** Runs `fill` for each index of an array's first dimension, which it puts into a new variable of the scope. */
function eachIndex(
  code: Code,
  scope: Scope,
  array: Operand,
  name: ast.Name,
  fill: (code: Code, index: Operand) => void,
): void {
  const { type, loc } = array;
  const signal = declareLocal(
    code,
    scope,
    { ...name, type: (type.kind === 'collection' && type.key) || INT },
    'automatic',
    true,
  );
  const { variable } = signal;
  const index = operandOf(signal, name.loc);
  if (type.kind === 'collection' && type.form === 'associative') {
    const found = code.temporary('found', INT);
    code.set(found, traverse(code, array, type, 'first', index, loc));
    return loopWhile(
      code,
      () => nonZero(ref(found)),
      (inner) => {
        fill(inner, index);
        inner.set(found, traverse(inner, array, type, 'next', index, loc));
      },
      loc,
    );
  }
  const { left, right } = asArray(type)?.bounds ?? { left: 0, right: 0 };
  const step = left > right ? -1 : 1;
  const test = (inner: Code): Expression => {
    if (type.kind === 'collection')
      return binary('slt', ref(variable), sizeOf(inner, emit(inner, array), loc));
    const end =
      type.kind === 'string'
        ? callFunction(inner, 'string.len', [textArgument(inner, array)], loc)
        : constant(32, right + step);
    return type.kind === 'string' ? binary('slt', ref(variable), end) : not(binary('eq', ref(variable), end));
  };
  code.set(variable, constant(32, left));
  loopWhile(
    code,
    test,
    (inner) => {
      fill(inner, index);
      inner.set(variable, plus(ref(variable), step));
    },
    loc,
  );
}

export function executeForeach(
  outer: Code,
  around: Scope,
  { array: source, variables, body, loc }: ast.Foreach,
): void {
  const whole = around.bind(source);
  if (!variables.some(Boolean)) return;
  const scope = around.extend();
  const nest = (code: Code, array: Operand, at: number, labels: Labels): void => {
    if (at === variables.length) return iteration(code, scope, body, labels);
    const { type } = array;
    if (type.kind !== 'collection' && type.kind !== 'string' && dimensionsOf(type).length === 0) {
      throw errorAt(loc, `there are ${variables.length} loop variables for ${at} dimensions`);
    }
    const descend = (inner: Code, index: Operand): void =>
      nest(
        inner,
        type.kind === 'collection' ? selectEntry(array, type, index, loc) : selectElement(array, index, loc),
        at + 1,
        labels,
      );
    const name = variables[at];
    if (name) eachIndex(code, scope, array, name, descend);
    else descend(code, computed(INT, loc, constant(32, 0)));
  };
  breakable(outer, (code, labels) => nest(code, whole, 0, labels));
}

export function executeJump(code: Code, kind: 'break' | 'continue', loc: Location): void {
  const { loop } = code.around;
  if (!loop) throw errorAt(loc, `'${kind}' is not inside a loop`);
  code.push({ kind: 'exit', label: kind === 'break' ? loop.exit : loop.next, loc });
}
