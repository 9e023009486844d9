// Matches the arguments of a call with the formals of what it calls.

import { errorAt, suggestion } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { convert } from '../expressions/convert.js';
import { selfDetermined, type Operand } from '../expressions/operand.js';
import type { Actual, Closure, Scope } from '../scopes/scope.js';
import type * as ast from '../syntax/ast.js';
import { declaredType } from '../types/resolve.js';

/** The argument for each formal, by position or by name, or else its default. */
export function matchArguments(
  caller: Scope,
  args: readonly ast.Argument[],
  callee: ast.Name,
  formals: readonly ast.Declarator[],
  home: Scope,
  loc: Location,
): Actual[] {
  const positions = new Map(formals.map(({ name }, index) => [name, index]));
  const given = new Map<number, ast.Expression | undefined>();
  args.forEach(({ name, value, loc: at }, position) => {
    const index = name === undefined ? position : positions.get(name);
    if (index === undefined)
      throw errorAt(
        at,
        `'${callee.name}' has no argument '${name}'${suggestion(name ?? '', positions.keys())}`,
      );
    if (index >= formals.length)
      throw errorAt(at, `too many arguments: '${callee.name}' takes ${formals.length}`);
    if (given.has(index)) throw errorAt(at, `argument '${name}' is given twice`);
    given.set(index, value);
  });
  return formals.map(({ name, init }, index) => {
    const expression = given.get(index);
    if (expression) return { scope: caller, expression };
    if (init) return { scope: home, expression: init };
    throw errorAt(loc, `this call of '${callee.name}' lacks the argument '${name}'`);
  });
}

/** An argument is bound once, but its value is built anew at each use, which takes about as many steps. */
function counted(operand: Operand, steps: number): Operand {
  return {
    ...operand,
    emit: (code, context) => {
      code.effort.spend(steps, operand.loc);
      return operand.emit(code, context);
    },
  };
}

const expanding = new Set<object>();

/** Expands a `let`, property or sequence, in a scope where each formal stands for its argument. */
export function withFormals<Result>(
  caller: Scope,
  callee: Closure<string, ast.Name & { readonly formals: readonly ast.Formal[] }>,
  args: readonly ast.Argument[],
  loc: Location,
  expand: (scope: Scope) => Result,
): Result {
  const { declaration } = callee;
  const inner = callee.scope.extend();
  matchArguments(caller, args, declaration, declaration.formals, callee.scope, loc).forEach(
    ({ scope, expression }, at) => {
      const formal = declaration.formals[at];
      const isTyped = formal.type.kind !== 'implicit' || formal.type.packed.length > 0;
      const type = isTyped ? declaredType(callee.scope, formal.type, formal) : undefined;
      const before = caller.unit.effort.spent;
      const actual = scope.bind(expression, type);
      const work = caller.unit.effort.spent - before;
      const operand = type ? selfDetermined(type, loc, (code) => convert(code, actual, type)) : actual;
      inner.define(formal.name, { kind: 'value', operand: counted(operand, work) });
    },
  );
  if (expanding.has(declaration)) throw errorAt(loc, `'${declaration.name}' is defined in terms of itself`);
  expanding.add(declaration);
  try {
    return expand(inner);
  } finally {
    expanding.delete(declaration);
  }
}
