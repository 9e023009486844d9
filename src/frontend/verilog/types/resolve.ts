// From types as they are written to types.

import { toSigned, truncate } from '../../../support/bits.js';
import { errorAt } from '../../../support/diagnostics.js';
import { LIMITS } from '../../../support/limits.js';
import { constantOf, frozen, integerFrom, integerOf, plainNumber } from '../expressions/constants.js';
import { checkWhole, checkWidth, computed, type Operand } from '../expressions/operand.js';
import { bitsOf, constant } from '../../../lnast/build.js';
import { STEPS } from '../scopes/effort.js';
import { lookUp, resolve, wrongKind } from '../scopes/lookup.js';
import type { Scope } from '../scopes/scope.js';
import type * as ast from '../syntax/ast.js';
import {
  arrayOf,
  BIT,
  EVENT,
  holdsCollections,
  holdsHandles,
  holdsStrings,
  initialValue,
  INT,
  isIntegral,
  LOGIC,
  queueOf,
  REAL,
  SHORTREAL,
  spell,
  STRING,
  vector,
  VOID,
  type Bounds,
  type CollectionType,
  type EnumType,
  type Member,
  type StructType,
  type Type,
} from './types.js';

const ATOM_WIDTHS = { byte: 8, shortint: 16, int: 32, longint: 64, integer: 32, time: 64 } as const;

const CHANDLE = vector(64, false, BIT);

const SIMPLE_TYPES = {
  real: REAL,
  realtime: REAL,
  shortreal: SHORTREAL,
  string: STRING,
  event: EVENT,
  chandle: CHANDLE,
  void: VOID,
} as const;

function rangeOf(scope: Scope, { left, right }: ast.Range): Bounds {
  const bound = (source: ast.Expression): number => {
    const plain = plainNumber(source);
    if (plain !== undefined) return plain;
    const operand = scope.bind(source);
    if (operand.unknown) throw errorAt(source.loc, 'a bound cannot have X or Z');
    return integerFrom(scope, operand);
  };
  return { left: bound(left), right: bound(right) };
}

function packed(scope: Scope, element: Type, ranges: readonly ast.Range[], signing?: ast.Signing): Type {
  let type = element;
  for (const range of ranges.toReversed()) {
    if (!isIntegral(type)) throw errorAt(range.loc, `a packed array cannot hold ${spell(type)}`);
    type = arrayOf(type, rangeOf(scope, range), true);
    checkWidth(type.width, range.loc);
  }
  return signing === 'signed' ? { ...type, signed: true } : type;
}

export function boundsOf(scope: Scope, dimension: ast.Dimension): Bounds {
  if (dimension.kind === 'range') return rangeOf(scope, dimension);
  if (dimension.kind !== 'size') throw errorAt(dimension.loc, 'this array needs a fixed size');
  const size = integerOf(scope, dimension.size);
  if (size < 1) throw errorAt(dimension.loc, `the size of an array must be positive, but it is ${size}`);
  return { left: 0, right: size - 1 };
}

function collectionOf(scope: Scope, element: Type, dimension: ast.Dimension): CollectionType | undefined {
  if (dimension.kind === 'range') return undefined;
  const queue = queueOf(element);
  if (dimension.kind === 'dynamic') return { ...queue, form: 'dynamic' };
  if (dimension.kind === 'queue') {
    const last = dimension.bound && integerOf(scope, dimension.bound);
    if (last !== undefined && last < 0)
      throw errorAt(dimension.loc, `the bound of a queue cannot be negative, but it is ${last}`);
    return last === undefined ? queue : { ...queue, most: last + 1 };
  }
  const key =
    dimension.kind === 'size'
      ? typeNamedBy(scope, dimension.size)
      : dimension.key && typeOf(scope, dimension.key);
  if (key && key.kind !== 'string' && holdsHandles(key))
    throw errorAt(dimension.loc, `an index of type ${spell(key)} is not supported`);
  return key || dimension.kind === 'associative' ? { ...queue, form: 'associative', key } : undefined;
}

export function withDimensions(scope: Scope, element: Type, dimensions: readonly ast.Dimension[]): Type {
  let type = element;
  for (const dimension of dimensions.toReversed()) {
    type = collectionOf(scope, type, dimension) ?? arrayOf(type, boundsOf(scope, dimension), false);
    if (type.kind === 'collection') checkWhole(type.element, dimension.loc);
    if (type.width > 8 * LIMITS.stateBytes) {
      throw errorAt(
        dimension.loc,
        `this array needs more than the limit of ${LIMITS.stateBytes / 2 ** 20} MB`,
      );
    }
  }
  return type;
}

/** The names that one member of an enum declares: `a`, or `a0` and `a1` for `a[2]`. `before` came from other ranges. */
export function memberNames({ name, range, loc }: ast.EnumMember, before = 0): string[] {
  if (!range) return [name];
  const [first, last] = [range.first, range.last].map((bound) => {
    if (bound && bound.kind !== 'number')
      throw errorAt(bound.loc, 'the range of an enum member must be a plain number');
    return bound && Number(bound.value);
  });
  const [from, to] = last === undefined ? [0, (first ?? 0) - 1] : [first ?? 0, last];
  if (to < 0) throw errorAt(loc, 'this range has no names');
  if (!(before + Math.abs(to - from) < LIMITS.members))
    throw errorAt(loc, `ranges of enums declare more than the limit of ${LIMITS.members} names here`);
  return Array.from(
    { length: Math.abs(to - from) + 1 },
    (_, step) => `${name}${from + Math.sign(to - from) * step}`,
  );
}

function checkMemberValue(scope: Scope, source: ast.Expression, given: Operand, base: Type): void {
  const { type, unknown, loc } = given;
  if (unknown && base.twoState) throw errorAt(loc, `an enum of type ${spell(base)} cannot have X or Z`);
  if (source.kind === 'number' && source.sized && source.width !== base.width) {
    throw errorAt(loc, `this value has ${source.width} bits, but its enum has ${base.width}`);
  }
  if (!isIntegral(type) || type.width <= base.width || source.kind !== 'number') return;
  if (bitsOf(constantOf(scope, given)) >> BigInt(base.width) !== 0n)
    throw errorAt(loc, `this value does not fit in the ${base.width} bits of its enum`);
}

/** The enum itself, without its packed dimensions, and a scope that holds its members. They may use the ones before them. */
export function enumOf(scope: Scope, source: ast.EnumType): { type: EnumType; members: Scope } {
  return scope.once(source.members, () => {
    const base = source.base ? typeOf(scope, source.base) : INT;
    const isPlain =
      base.kind === 'bit' || (base.kind === 'array' && base.packed && base.element.kind === 'bit');
    if (!isPlain) throw errorAt(source.loc, `an enum cannot be based on ${spell(base)}`);
    const { width, signed, twoState } = base;
    const values = new Map<string, bigint>();
    const type: EnumType = { kind: 'enum', base, values, width, signed, twoState };
    const inner = scope.extend();
    const taken = new Set<bigint>();
    let next = 0n;
    let isAfterUnknown = false;
    for (const member of source.members) {
      const given = member.value && inner.bind(member.value, base);
      if (!given && isAfterUnknown)
        throw errorAt(member.loc, `'${member.name}' follows a member with X or Z, so it needs a value`);

      if (given && member.value) checkMemberValue(inner, member.value, given, base);
      const fixed = given && frozen(inner, given, base, member.loc);
      if (fixed) next = bitsOf(constantOf(inner, fixed));
      if (fixed && signed) next = toSigned(next, width);
      const unknown = fixed?.unknown;
      isAfterUnknown = unknown !== undefined;
      for (const name of memberNames(member)) {
        scope.unit.effort.spend(STEPS.variable, member.loc);
        const value = truncate(next++, width);
        if (!unknown) {
          if (next > 1n << BigInt(signed ? width - 1 : width))
            throw errorAt(member.loc, `the value of '${name}' does not fit in its enum`);
          if (taken.has(value))
            throw errorAt(member.loc, `'${name}' has the same value as an earlier member`);
          taken.add(value);
        }
        values.set(name, value);
        inner.define(name, {
          kind: 'value',
          operand: { ...computed(type, member.loc, constant(width, value)), unknown },
        });
      }
    }
    return { type, members: inner };
  });
}

/** The runtime finds the strings and collections in use by their handles, each of which must fill a 32-bit word of its own. */
function aligned(offset: number, type: Type): number {
  return holdsHandles(type) ? Math.ceil(offset / STRING.width) * STRING.width : offset;
}

function membersIn(type: Type): number {
  if (type.kind === 'struct') return type.size;
  if (type.kind === 'collection') return membersIn(type.element) + (type.key ? membersIn(type.key) : 0);
  return type.kind === 'array' ? membersIn(type.element) : 0;
}

function structOf(
  scope: Scope,
  { kind, isPacked, signing, members: sources, loc }: ast.StructType,
): StructType {
  const union = kind === 'union';
  const members: Member[] = [];
  const names = new Set<string>();
  let size = 0;
  let width = 0;
  let init: bigint | undefined;
  for (const source of sources.toReversed()) {
    for (const declarator of source.declarators.toReversed()) {
      const { name } = declarator;
      const type = declaredType(scope, source.type, declarator);
      if (isPacked && !isIntegral(type))
        throw errorAt(declarator.loc, `a packed ${kind} cannot hold ${spell(type)}`);
      if (isPacked && union && width > 0 && type.width !== width)
        throw errorAt(declarator.loc, 'the members of a packed union must be equally wide');
      if ((size += 1 + membersIn(type)) > LIMITS.members)
        throw errorAt(
          loc,
          `this ${kind} and its members have more than the limit of ${LIMITS.members} members`,
        );
      if (names.size === names.add(name).size)
        throw errorAt(declarator.loc, `there are two members named '${name}'`);
      if (union && holdsCollections(type))
        throw errorAt(declarator.loc, `a union cannot hold ${spell(type)}`);
      if (isPacked && declarator.init)
        throw errorAt(declarator.init.loc, `a member of a packed ${kind} cannot have a default`);
      if (declarator.init && holdsHandles(type))
        throw errorAt(declarator.init.loc, `a default for a member of type ${spell(type)} is not supported`);
      const offset = union ? 0 : aligned(width, type);
      width = checkWidth(Math.max(width, offset + type.width), loc);
      const first = declarator.init
        ? bitsOf(constantOf(scope, scope.bind(declarator.init, type), type))
        : initialValue(type);
      if (first) init = (init ?? 0n) | (first << BigInt(offset));
      members.push({ name, type, offset });
    }
  }
  for (const member of members) width = aligned(width, member.type);
  scope.unit.effort.spend(members.length, loc);
  const twoState = members.every((member) => member.type.twoState);
  return {
    kind: 'struct',
    packed: isPacked,
    union,
    members: members.reverse(),
    positions: new Map(members.map(({ name }, at) => [name, at])),
    size,
    holdsStrings: members.some(({ type }) => holdsStrings(type)),
    holdsCollections: members.some(({ type }) => holdsCollections(type)),
    width,
    signed: signing === 'signed',
    twoState,
    init,
  };
}

function compute(scope: Scope, source: ast.DataType): Type {
  switch (source.kind) {
    case 'implicit':
      return packed(scope, LOGIC, source.packed, source.signing);
    case 'vector':
      return packed(scope, source.keyword === 'bit' ? BIT : LOGIC, source.packed, source.signing);
    case 'atom': {
      const { keyword, signing = keyword === 'time' ? 'unsigned' : 'signed' } = source;
      return vector(
        ATOM_WIDTHS[keyword],
        signing === 'signed',
        keyword === 'integer' || keyword === 'time' ? LOGIC : BIT,
      );
    }
    case 'simple':
      return SIMPLE_TYPES[source.keyword];
    case 'named': {
      const entity = lookUp(scope, source, 'type');
      if (entity.kind !== 'type') throw wrongKind(source.loc, entity, 'a type');
      return packed(scope, entity.type, source.packed);
    }
    case 'enum':
      return packed(scope, enumOf(scope, source).type, source.packed);
    case 'struct':
    case 'union':
      return packed(scope, structOf(scope, source), source.packed);
    case 'typeOf':
      return typeOrTypeOf(scope, source.operand);
  }
}

export function typeOf(scope: Scope, source: ast.DataType): Type {
  return scope.once(source, () => compute(scope, source));
}

export function declaredType(
  scope: Scope,
  source: ast.DataType,
  { unpacked }: Pick<ast.Declarator, 'unpacked'>,
): Type {
  return withDimensions(scope, typeOf(scope, source), unpacked);
}

/** The type that an expression names, if it names one: the parser cannot tell `T[3:0]` from a select. */
export function typeNamedBy(scope: Scope, expression: ast.Expression): Type | undefined {
  if (expression.kind === 'type') return typeOf(scope, expression.type);
  const ranges: ast.Range[] = [];
  for (; expression.kind === 'slice' && expression.mode === ':'; expression = expression.base) {
    ranges.unshift({ kind: 'range', left: expression.left, right: expression.right, loc: expression.loc });
  }
  const entity = resolve(scope, expression);
  return entity?.kind === 'type' ? packed(scope, entity.type, ranges) : undefined;
}

/** The type that an expression names, or else the type that it has. */
export function typeOrTypeOf(scope: Scope, expression: ast.Expression): Type {
  return typeNamedBy(scope, expression) ?? scope.bind(expression).type;
}
