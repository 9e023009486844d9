// The values of parameters.

import { errorAt, suggestion } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { truncate } from '../../../support/bits.js';
import { constantOf, constantOperand, integerOf } from '../expressions/constants.js';
import { assignedContext } from '../expressions/convert.js';
import { extendUnknown } from '../expressions/literals.js';
import type { Operand } from '../expressions/operand.js';
import type * as ast from '../syntax/ast.js';
import { declaredType, typeNamedBy, typeOf } from '../types/resolve.js';
import { arrayOf, isIntegral, vector, type Type } from '../types/types.js';
import type { Actual, Entity, Scope } from './scope.js';

/** An operand's value in some type, which still knows its text and its X and Z bits. */
function freeze(scope: Scope, source: Operand, type: Type, loc: Location): Operand {
  const operand = constantOperand(type, loc, constantOf(scope, source, type));
  const literal = type.kind !== 'string' && type.width === source.type.width ? source.literal : undefined;
  const unknown = isIntegral(type) ? source.unknown?.(assignedContext(source, type.width)) : undefined;
  if (!unknown) return { ...operand, literal };
  const kept = { x: truncate(unknown.x, type.width), z: truncate(unknown.z, type.width) };
  return {
    ...operand,
    unknown: type.twoState ? undefined : extendUnknown(kept, type.width),
    tristate: source.tristate,
  };
}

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

export function parameterValue(scope: Scope, dataType: ast.DataType, declarator: ast.Declarator): Entity {
  const { name, init, loc } = declarator;
  const actual = scope.overrides.get(name) ?? (init && { scope, expression: init });
  if (!actual) throw errorAt(loc, `parameter '${name}' has no default, and is given no value`);
  const untyped = dataType.kind === 'implicit' && dataType.packed.length + declarator.unpacked.length === 0;
  const declared = untyped ? undefined : sizedByValue(declaredType(scope, dataType, declarator), actual);
  const source = actual.scope.bind(actual.expression, declared);
  const signing = untyped && isIntegral(source.type) ? dataType.signing : undefined;
  const type = declared ?? (signing ? vector(source.type.width, signing === 'signed') : source.type);
  return { kind: 'value', operand: freeze(actual.scope, source, type, loc) };
}

export function parameterType(
  scope: Scope,
  { name, init, loc }: ast.TypeParameterDeclaration['declarators'][number],
): Entity {
  const actual = scope.overrides.get(name);
  const type = actual ? typeNamedBy(actual.scope, actual.expression) : init && typeOf(scope, init);
  if (!type) throw errorAt(actual?.expression.loc ?? loc, `parameter '${name}' needs a type`);
  return { kind: 'type', type };
}

const overridable = new WeakMap<ast.Module, string[]>();

/** The parameters that an instance can set, in order. */
export function parametersOf(module: ast.Module): readonly string[] {
  let names = overridable.get(module);
  if (!names) {
    names = (module.parameters?.length ? module.parameters : module.items).flatMap((item) =>
      (item.kind === 'parameter' || item.kind === 'typeParameter') && item.keyword === 'parameter'
        ? item.declarators.map((declarator) => declarator.name)
        : [],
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
  if (!names.includes(name)) {
    const fault = scope.table.entries.has(name)
      ? `'${name}' in module '${module.name}' is not a parameter that can be set`
      : `module '${module.name}' has no parameter '${name}'${suggestion(name, names)}`;
    throw errorAt(loc, fault);
  }
  if (scope.isResolved(name))
    throw errorAt(loc, `parameter '${name}' is set here after its value was needed`);
  scope.overrides.set(name, actual);
}
