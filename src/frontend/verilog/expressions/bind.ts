// Binds each kind of expression: resolves its names and finds its type.

import { errorAt } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { bindIndex, selectEntry, selectWithin, sliceCollection } from '../collections/elements.js';
import { bindNew, joinCollection } from '../collections/values.js';
import { constant } from '../../../lnast/build.js';
import { find, resolve, resolveTarget, wrongKind } from '../scopes/lookup.js';
import type { Closure, Entity, Scope } from '../scopes/scope.js';
import { operandOf } from '../scopes/signals.js';
import { withFormals } from '../statements/arguments.js';
import { bindSideEffect } from '../statements/assign.js';
import { bindRoutineCall } from '../statements/routines.js';
import type * as ast from '../syntax/ast.js';
import { bindSystemFunction } from '../system/functions.js';
import { bindImportCall } from '../system/imports.js';
import { vector, type Type } from '../types/types.js';
import { bindInside } from './compare.js';
import { bindConcatenation, bindReplication, bindStream } from './concatenation.js';
import { bindConditional } from './conditional.js';
import { bindFill, bindNumber, bindReal, bindText, bindTime } from './literals.js';
import { bindMethod } from './methods.js';
import { computed, type Operand } from './operand.js';
import { bindBinary, bindUnary } from './operators.js';
import { bindCast, bindPattern } from './patterns.js';
import { selectElement, selectMember, selectSlice } from './selects.js';

function bindLet(
  scope: Scope,
  entity: Closure<'let', ast.LetDeclaration>,
  args: readonly ast.Argument[],
  loc: Location,
): Operand {
  return withFormals(scope, entity, args, loc, (inner) => inner.bind(entity.declaration.value));
}

function bindCallOf(scope: Scope, entity: Entity, args: readonly ast.Argument[], loc: Location): Operand {
  if (entity.kind === 'routine') return bindRoutineCall(scope, entity, args, loc);
  if (entity.kind === 'import') return bindImportCall(scope, entity, args, loc);
  if (entity.kind === 'let') return bindLet(scope, entity, args, loc);
  throw wrongKind(loc, entity, args.length > 0 ? 'a task or function' : 'a value');
}

function bindName(scope: Scope, source: ast.Identifier | ast.Member | ast.Index): Operand {
  const { loc } = source;
  const entity = source.kind === 'index' ? undefined : resolve(scope, source);
  if (entity?.kind === 'signal') return operandOf(entity, loc);
  if (entity?.kind === 'value') return { ...entity.operand, loc };
  if (entity || source.kind === 'identifier')
    return bindCallOf(scope, entity ?? { kind: 'instance' }, [], loc);
  const base = scope.bind(source.base);
  const { type } = base;
  if (source.kind === 'index') {
    if (type.kind === 'collection')
      return selectEntry(base, type, bindIndex(scope, base, type, source.index), loc);
    const index = scope.bind(source.index);
    return selectWithin(scope, base, (whole) => selectElement(whole, index, loc));
  }
  if (type.kind === 'struct') return selectWithin(scope, base, (whole) => selectMember(whole, type, source));
  return bindMethod({ scope, base, name: source.name, args: [], loc });
}

function bindSlice(scope: Scope, source: ast.Slice): Operand {
  const base = scope.bind(source.base);
  if (base.type.kind === 'collection') return sliceCollection(scope, base, base.type, source);
  return selectWithin(scope, base, (whole) => selectSlice(scope, whole, source));
}

function bindCall(scope: Scope, { callee, args, with: clause, loc }: ast.Call): Operand {
  const entity = resolveTarget(scope, callee, ['routine', 'import', 'let'], 'task or function');
  if (entity && clause) throw errorAt(clause.loc, "only a method of an array takes a 'with' clause");
  if (entity) return bindCallOf(scope, entity, args, loc);
  if (callee.kind !== 'member') throw wrongKind(loc, entity, 'a task or function');
  return bindMethod({
    scope,
    base: scope.bind(callee.base),
    name: callee.name,
    args: args.flatMap(({ value }) => value ?? []),
    with: clause,
    loc,
  });
}

export function bind(scope: Scope, source: ast.Expression, expected?: Type): Operand {
  switch (source.kind) {
    case 'identifier':
    case 'member':
    case 'index':
      return bindName(scope, source);
    case 'number':
      return bindNumber(source);
    case 'fill':
      return bindFill(source);
    case 'real':
      return bindReal(source);
    case 'time':
      return bindTime(scope, source);
    case 'string':
      return bindText(source);
    case 'slice':
      return bindSlice(scope, source);
    case 'unary':
      return bindUnary(scope, source);
    case 'binary':
      return bindBinary(scope, source);
    case 'conditional':
      return bindConditional(scope, source, expected);
    case 'concat':
      return expected?.kind === 'collection'
        ? joinCollection(scope, source, expected)
        : bindConcatenation(scope, source, expected);
    case 'replicate':
      return bindReplication(scope, source, expected);
    case 'stream':
      return bindStream(scope, source, expected);
    case 'pattern':
      return bindPattern(scope, source, expected);
    case 'cast':
      return bindCast(scope, source);
    case 'inside':
      return bindInside(scope, source);
    case 'call':
      return bindCall(scope, source);
    case 'systemCall':
      return bindSystemFunction(scope, source);
    case 'assignExpression':
    case 'increment':
      return bindSideEffect(scope, source);
    case 'null':
      return computed(vector(64), source.loc, constant(64, 0));
    case 'type':
      throw errorAt(source.loc, 'expected a value, but this is a type');
    case 'unbounded': {
      const last = find(scope, '$');
      if (last?.kind === 'value') return last.operand;
      throw errorAt(source.loc, "'$' is supported only as the end of a range or of a queue");
    }
    case 'newArray':
      return bindNew(scope, source, expected);
  }
}
