// Assignment patterns and casts.

import type { Expression } from '../../../lnast/tree.js';
import { errorAt, suggestion } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { bindCollectionPattern } from '../collections/values.js';
import { concat, replicate } from '../../../lnast/build.js';
import type { Code } from '../scopes/code.js';
import { find } from '../scopes/lookup.js';
import type { Scope } from '../scopes/scope.js';
import type * as ast from '../syntax/ast.js';
import { typeNamedBy } from '../types/resolve.js';
import {
  asArray,
  holdsCollections,
  isAggregate,
  isUnpackedArray,
  lengthOf,
  sameShape,
  spell,
  vector,
  type Type,
} from '../types/types.js';
import { join } from './concatenation.js';
import { integerOf, joinMembers } from './constants.js';
import { convert } from './convert.js';
import { checkWhole, checkWidth, emit, integral, selfDetermined, type Operand } from './operand.js';
import { rearranged } from './unknowns.js';

/** The type of each member or element, the leftmost first. */
function slotsOf({ unit }: Pick<Scope, 'unit'>, type: Type, loc: Location): Type[] {
  if (type.kind === 'struct' && !type.union) return type.members.map((member) => member.type);
  const array = asArray(type);
  if (!array) throw errorAt(loc, `an assignment pattern cannot have the type ${spell(type)}`);
  checkWhole(array, loc);
  unit.effort.spend(lengthOf(array.bounds), loc);
  return new Array<Type>(lengthOf(array.bounds)).fill(array.element);
}

function assemble(type: Type, slots: readonly Type[], values: readonly Operand[], loc: Location): Operand {
  const joined = (given: readonly Operand[]): Operand =>
    selfDetermined(type, loc, (code) => {
      code.effort.spend(given.length, loc);
      const parts = given.map((value, at) => convert(code, value, slots[at]));
      return type.kind === 'struct' ? joinMembers(type, parts) : concat(parts.reverse());
    });
  return rearranged(values, joined, slots);
}

/** The items of a pattern that do not name one member or element. */
interface Fallbacks {
  readonly scope: Scope;
  readonly loc: Location;
  readonly byType: Map<string, ast.Expression>;
  otherwise?: ast.Expression;
}

function fallback(fallbacks: Fallbacks, type: Type, what: string): Operand {
  const { scope, loc, byType, otherwise } = fallbacks;
  const typed = byType.size > 0 && byType.get(spell(type));
  if (typed) return scope.bind(typed, type);
  const hasSlots = isUnpackedArray(type) || (type.kind === 'struct' && !type.union);
  if (otherwise) {
    const whole = scope.bind(otherwise, otherwise.kind === 'pattern' ? type : undefined);
    if (!hasSlots || (sameShape(whole.type, type) && whole.type.kind === type.kind)) return whole;
  }
  scope.unit.effort.spend(1, loc);
  if (!hasSlots) throw errorAt(loc, `this pattern has no value for ${what}`);
  return fill(fallbacks, type, new Map());
}

function fill(fallbacks: Fallbacks, type: Type, given: ReadonlyMap<number, Operand>): Operand {
  const { scope, loc } = fallbacks;
  if (type.kind === 'struct') {
    const values = type.members.map(
      (member, at) => given.get(at) ?? fallback(fallbacks, member.type, `'${member.name}'`),
    );
    return assemble(type, slotsOf(scope, type, loc), values, loc);
  }
  if (given.size === 0 && isUnpackedArray(type)) {
    const element = fallback(fallbacks, type.element, 'its elements');
    const repeated = ([value]: readonly Operand[]): Operand =>
      selfDetermined(type, loc, (code) =>
        replicate(convert(code, value, type.element), slotsOf(code, type, loc).length),
      );
    const operand = rearranged([element], repeated, [type.element]);
    return { ...operand, everyWord: isUnpackedArray(type.element) ? element.everyWord : element };
  }
  const slots = slotsOf(scope, type, loc);
  let rest: Operand | undefined;
  const values = slots.map(
    (slot, at) => given.get(at) ?? (rest ??= fallback(fallbacks, slot, 'some elements')),
  );
  return assemble(type, slots, values, loc);
}

/** The slot that a key names, counted from the left, or the type that it stands for. */
function slotOf(scope: Scope, type: Type, key: ast.Expression): number | Type {
  if (type.kind !== 'struct') {
    const { left, right } = asArray(type)?.bounds ?? { left: 0, right: 0 };
    const named = typeNamedBy(scope, key);
    if (named) return named;
    const index = integerOf(scope, key);
    if (index < Math.min(left, right) || index > Math.max(left, right))
      throw errorAt(key.loc, `the index ${index} is outside [${left}:${right}]`);
    return Math.abs(index - left);
  }

  const name = key.kind === 'identifier' && !key.scope ? key.name : undefined;
  const position = type.positions.get(name ?? '');
  if (position !== undefined) return position;
  const named = name === undefined || find(scope, name) ? typeNamedBy(scope, key) : undefined;
  if (!named)
    throw errorAt(
      key.loc,
      `this struct has no member '${name ?? ''}'${suggestion(name ?? '', type.positions.keys())}`,
    );
  return named;
}

function bindKeyed(scope: Scope, { items, loc }: ast.Pattern, type: Type): Operand {
  const fallbacks: Fallbacks = { scope, loc, byType: new Map() };
  const given = new Map<number, Operand>();
  let slots: Type[] | undefined;
  for (const { key = 'default', value } of items) {
    const slot = key === 'default' ? key : slotOf(scope, type, key);
    if (slot === 'default') fallbacks.otherwise = value;
    else if (typeof slot !== 'number') fallbacks.byType.set(spell(slot), value);
    else if (given.has(slot)) throw errorAt(value.loc, 'this pattern already has a value for this key');
    else given.set(slot, scope.bind(value, (slots ??= slotsOf(scope, type, loc))[slot]));
  }
  return fill(fallbacks, type, given);
}

export function bindPattern(scope: Scope, pattern: ast.Pattern, expected?: Type): Operand {
  const { items, count, loc } = pattern;
  const type = pattern.type ? typeNamedBy(scope, pattern.type) : expected;
  if (!type) throw errorAt(loc, "the type of this assignment pattern is not known here; write type'{...}");
  if (type.kind === 'collection') return bindCollectionPattern(scope, pattern, type);
  if (items[0]?.key) return bindKeyed(scope, pattern, type);
  const slots = slotsOf(scope, type, loc);
  const total = items.length * (count ? integerOf(scope, count) : 1);
  if (total !== slots.length)
    throw errorAt(loc, `expected ${slots.length} items in this pattern, but there are ${total}`);
  const values = slots.map((slot, at) => scope.bind(items[at % items.length].value, slot));
  const assignable = values.every((value, at) => value.locate && value.type.width === slots[at].width);
  return { ...assemble(type, slots, values, loc), locate: assignable ? join(values, loc).locate : undefined };
}

/** An operand with other signedness. */
export function withSigning(operand: Operand, signed: boolean, loc: Location): Operand {
  const type = vector(integral(operand).type.width, signed);
  return rearranged([operand], ([value]) => selfDetermined(type, loc, (code) => emit(code, value)));
}

/** Between an unpacked type and another, a cast keeps the bits. */
export function castValue(code: Code, operand: Operand, type: Type): Expression {
  if (
    (!isAggregate(type) && !isAggregate(operand.type)) ||
    holdsCollections(type) ||
    holdsCollections(operand.type)
  )
    return convert(code, operand, type);
  if (type.width === operand.type.width) return emit(code, operand);
  throw errorAt(
    operand.loc,
    `a value of ${operand.type.width} bits cannot be cast to ${spell(type)}, which has ${type.width}`,
  );
}

export function bindCast(scope: Scope, { target, operand: source, loc }: ast.Cast): Operand {
  if (target === 'const') return scope.bind(source);
  if (typeof target === 'string') return withSigning(scope.bind(source), target === 'signed', loc);
  const named = typeNamedBy(scope, target);
  const operand = scope.bind(
    source,
    source.kind === 'concat' && named?.kind !== 'collection' ? undefined : named,
  );
  const width = named?.width ?? checkWidth(integerOf(scope, target), loc);
  if (width < 1) throw errorAt(loc, `the width of a cast must be positive, but it is ${width}`);
  const type = named ? checkWhole(named, loc) : vector(width, operand.type.signed);
  return rearranged(
    [operand],
    ([value]) => selfDetermined(type, loc, (code) => castValue(code, value, type)),
    [type],
  );
}
