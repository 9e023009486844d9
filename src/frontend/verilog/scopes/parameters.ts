// The values of parameters.

import { errorAt, suggestion } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { frozen, integerOf } from '../expressions/constants.js';
import { Mentions } from '../hierarchy/mentions.js';
import type * as ast from '../syntax/ast.js';
import { declaredType, typeNamedBy, typeOf } from '../types/resolve.js';
import { arrayOf, isIntegral, vector, type Type } from '../types/types.js';
import type { Actual, Entity, Scope } from './scope.js';

/** `parameter int TAPS[] = '{1, 2, 3}` is a fixed array of as many elements as it is given. */
function sizedByValue(type: Type, { scope, expression }: Actual): Type {
  if (type.kind !== 'collection' || type.form === 'associative') return type;
  const items =
    expression.kind === 'pattern'
      ? expression.items
      : expression.kind === 'concat'
        ? expression.parts
        : undefined;
  if (!items) return scope.bind(expression).type;
  const times = expression.kind === 'pattern' && expression.count ? integerOf(scope, expression.count) : 1;
  return items.length * times > 0
    ? arrayOf(type.element, { left: 0, right: items.length * times - 1 }, false)
    : type;
}

/** Resolves the parameters that one depends on in the order of their declarations, so that none has far to look. */
function resolveNeeded(scope: Scope, name: string): void {
  const { entries } = scope.table;
  const needed = new Set([name]);
  for (const next of needed) {
    const value = scope.overrides?.has(next) ? undefined : entries.get(next)?.value;
    for (const used of value ? new Mentions([value]).used : []) if (!scope.isResolved(used)) needed.add(used);
  }
  for (const [other, { value }] of entries)
    if (value && needed.has(other) && !scope.isResolved(other)) scope.own(other);
}

/** This many parameters that wait for one another may be the start of a chain that is longer than the call stack. */
const LONG_CHAIN = 32;
let waiting = 0;

export function parameterValue(scope: Scope, dataType: ast.DataType, declarator: ast.Declarator): Entity {
  try {
    if (++waiting === LONG_CHAIN) resolveNeeded(scope, declarator.name);
    return evaluateParameter(scope, dataType, declarator);
  } finally {
    waiting--;
  }
}

function evaluateParameter(scope: Scope, dataType: ast.DataType, declarator: ast.Declarator): Entity {
  const { name, init, loc } = declarator;
  const actual = scope.overrides?.get(name) ?? (init && { scope, expression: init });
  if (!actual) throw errorAt(loc, `parameter '${name}' has no default, and is given no value`);
  const untyped = dataType.kind === 'implicit' && dataType.packed.length + declarator.unpacked.length === 0;
  const declared = untyped ? undefined : sizedByValue(declaredType(scope, dataType, declarator), actual);
  const source = actual.scope.bind(actual.expression, declared);
  const signing = untyped && isIntegral(source.type) ? dataType.signing : undefined;
  const type = declared ?? (signing ? vector(source.type.width, signing === 'signed') : source.type);
  const operand = frozen(actual.scope, source, type, loc);
  const isText = source.literal !== undefined && type.kind !== 'string' && type.width === source.type.width;
  return { kind: 'value', operand: isText ? { ...operand, literal: source.literal } : operand };
}

export function parameterType(
  scope: Scope,
  { name, init, loc }: ast.TypeParameterDeclaration['declarators'][number],
): Entity {
  const actual = scope.overrides?.get(name);
  const type = actual ? typeNamedBy(actual.scope, actual.expression) : init && typeOf(scope, init);
  if (!type) throw errorAt(actual?.expression.loc ?? loc, `parameter '${name}' needs a type`);
  return { kind: 'type', type };
}

const overridable = new WeakMap<ast.Module, Set<string>>();

/** The parameters that an instance can set, in order. */
export function parametersOf(module: ast.Module): ReadonlySet<string> {
  let names = overridable.get(module);
  if (!names) {
    names = new Set(
      (module.parameters?.length ? module.parameters : module.items).flatMap((item) =>
        (item.kind === 'parameter' || item.kind === 'typeParameter') && item.keyword === 'parameter'
          ? item.declarators.map((declarator) => declarator.name)
          : [],
      ),
    );
    overridable.set(module, names);
  }
  return names;
}

export function override(
  scope: Scope,
  module: ast.Module,
  name: string,
  actual: Actual,
  loc: Location | undefined,
): void {
  const names = parametersOf(module);
  if (!names.has(name)) {
    const fault = scope.table.entries.has(name)
      ? `'${name}' in module '${module.name}' is not a parameter that can be set`
      : `module '${module.name}' has no parameter '${name}'${suggestion(name, names)}`;
    throw errorAt(loc, fault);
  }
  if (scope.isResolved(name))
    throw errorAt(loc, `parameter '${name}' is set here after its value was needed`);
  (scope.overrides ??= new Map()).set(name, actual);
}
