// SystemVerilog's data types, once their parameters are known.
//
// A value of any type is one vector of `width` bits. In an array the leftmost element is the most
// significant, and in a struct the first member, whether packed or not.

import type { Bounds, ValueType } from '../../../lgraph/graph.js';
import { lengthOf } from '../../../lgraph/names.js';

export { lengthOf, type Bounds };

interface Sized {
  readonly width: number;
  readonly signed: boolean;
  /** It has no X in the language, so its variables start at 0 even where X is made random. */
  readonly twoState: boolean;
}

export interface ArrayType extends Sized {
  readonly kind: 'array';
  readonly packed: boolean;
  readonly bounds: Bounds;
  readonly element: Type;
}

export interface Member {
  readonly name: string;
  readonly type: Type;
  readonly offset: number;
}

export interface StructType extends Sized {
  readonly kind: 'struct';
  readonly packed: boolean;
  readonly union: boolean;
  readonly members: readonly Member[];
  /** For each name, its place among the members. */
  readonly positions: ReadonlyMap<string, number>;
  /** The number of members, with those of its members. */
  readonly size: number;
  readonly holdsStrings: boolean;
  readonly holdsCollections: boolean;
  /** The value that a variable starts with, if members have defaults. */
  readonly init?: bigint;
}

export interface EnumType extends Sized {
  readonly kind: 'enum';
  readonly base: Type;
  readonly values: ReadonlyMap<string, bigint>;
}

/** An array whose size changes. Its value is a handle. */
export interface CollectionType extends Sized {
  readonly kind: 'collection';
  readonly form: 'dynamic' | 'queue' | 'associative';
  readonly element: Type;
  /** The index of an associative array, unless that is `[*]`. */
  readonly key?: Type;
  /** The size of a bounded queue when it is full. */
  readonly most?: number;
}

export type Type =
  | ArrayType
  | CollectionType
  | StructType
  | EnumType
  /** A `shortreal` is a real that is rounded to single precision when it is assigned. */
  | (Sized & { readonly kind: 'bit' | 'real' | 'shortreal' | 'string' | 'event' | 'void' });

export function arrayOf(element: Type, bounds: Bounds, packed: boolean, signed = false): ArrayType {
  const width = element.width * lengthOf(bounds);
  return { kind: 'array', packed, bounds, element, width, signed, twoState: element.twoState };
}

export const LOGIC: Type = { kind: 'bit', width: 1, signed: false, twoState: false };
export const BIT: Type = { ...LOGIC, twoState: true };
export const REAL: Type = { kind: 'real', width: 64, signed: true, twoState: true };
export const SHORTREAL: Type = { ...REAL, kind: 'shortreal' };
export const STRING: Type = { kind: 'string', width: 32, signed: false, twoState: true };
/** A count of the times that the event was triggered. */
export const EVENT: Type = { ...STRING, kind: 'event' };
export const VOID: Type = { ...BIT, kind: 'void' };

/** The plain vectors of up to this many bits are made once, as nearly every operand needs one. */
const MAX_SHARED_WIDTH = 256;
const plainVectors: Type[] = [];

/** `logic [width-1:0]`. */
export function vector(width: number, signed = false, element = LOGIC): Type {
  const make = (): Type => arrayOf(element, { left: width - 1, right: 0 }, true, signed);
  return element === LOGIC && width <= MAX_SHARED_WIDTH
    ? (plainVectors[2 * width + Number(signed)] ??= make())
    : make();
}

export const INTEGER = vector(32, true);
export const INT = vector(32, true, BIT);
export const BYTE = vector(8, true, BIT);
/** The bits of a handle into the runtime's heap. */
export const HANDLE = vector(32, false, BIT);

export function queueOf(element: Type): CollectionType {
  return { kind: 'collection', form: 'queue', element, width: HANDLE.width, signed: false, twoState: true };
}

/** An unpacked array whose elements have an order: any but an associative one. */
export function isSequence(
  type: Type,
): type is
  (ArrayType & { readonly packed: false }) | (CollectionType & { readonly form: 'dynamic' | 'queue' }) {
  return type.kind === 'collection' ? type.form !== 'associative' : isUnpackedArray(type);
}

export function isReal(type: Type): boolean {
  return type.kind === 'real' || type.kind === 'shortreal';
}

export function isUnpackedArray(type: Type): type is ArrayType & { readonly packed: false } {
  return type.kind === 'array' && !type.packed;
}

/** An unpacked array, struct or union. */
export function isAggregate(type: Type): boolean {
  return (type.kind === 'array' || type.kind === 'struct') && !type.packed;
}

export function isIntegral(type: Type): boolean {
  return type.kind === 'array' || type.kind === 'struct'
    ? type.packed
    : type.kind === 'bit' || type.kind === 'enum';
}

export function holdsStrings(type: Type): boolean {
  if (type.kind === 'array') return !type.packed && holdsStrings(type.element);
  return type.kind === 'struct' ? type.holdsStrings : type.kind === 'string';
}

export function holdsCollections(type: Type): boolean {
  if (type.kind === 'array') return !type.packed && holdsCollections(type.element);
  return type.kind === 'struct' ? type.holdsCollections : type.kind === 'collection';
}

export function holdsHandles(type: Type): boolean {
  return holdsStrings(type) || holdsCollections(type);
}

/** The array that a select sees: a packed struct is a vector, and an enum its base type. */
export function asArray(type: Type): ArrayType | undefined {
  if (type.kind === 'array') return type;
  if (type.kind === 'enum') return asArray(type.base);
  return isIntegral(type) ? asArray(vector(type.width, type.signed, type.twoState ? BIT : LOGIC)) : undefined;
}

/** The unpacked dimensions of a type, outermost first, and the type of what they hold. */
export function unpack(type: Type): { dimensions: Bounds[]; word: Type } {
  const dimensions: Bounds[] = [];
  for (; isUnpackedArray(type); type = type.element) dimensions.push(type.bounds);
  return { dimensions, word: type };
}

export function wordCount(type: Type): number {
  return isUnpackedArray(type) ? lengthOf(type.bounds) * wordCount(type.element) : 1;
}

/** All dimensions, outermost first, as `$size` and `foreach` number them. */
export function dimensionsOf(type: Type): Bounds[] {
  const dimensions: Bounds[] = [];
  for (let array = asArray(type); array && type.kind !== 'bit'; array = asArray(type)) {
    dimensions.push(array.bounds);
    type = array.element;
  }
  return dimensions;
}

export function valueTypeOf(type: Type): ValueType {
  if (isReal(type)) return 'real';
  return type.kind === 'string' ? 'string' : type.signed ? 'signed' : 'unsigned';
}

/** Whether a value of one type can be copied bit for bit to the other. */
export function sameShape(a: Type, b: Type): boolean {
  if (a.width !== b.width) return false;
  if (holdsCollections(a) || holdsCollections(b)) return equivalent(a, b);
  if (isUnpackedArray(a) && isUnpackedArray(b)) return sameShape(a.element, b.element);
  return isIntegral(a)
    ? isIntegral(b)
    : a.kind === b.kind && !isIntegral(b) && isUnpackedArray(a) === isUnpackedArray(b);
}

/** The standard's equivalence, which the elements of collections need. */
export function equivalent(a: Type, b: Type): boolean {
  if (a.kind === 'collection' && b.kind === 'collection') {
    return (
      a.form === b.form &&
      equivalent(a.element, b.element) &&
      (a.key && b.key ? equivalent(a.key, b.key) : a.key === b.key)
    );
  }
  if (isUnpackedArray(a) && isUnpackedArray(b))
    return a.width === b.width && equivalent(a.element, b.element);
  if (!isIntegral(a) || !isIntegral(b) || a.kind === 'enum' || b.kind === 'enum')
    return a === b || spell(a) === spell(b);
  return a.width === b.width && a.signed === b.signed && a.twoState === b.twoState;
}

/** The type as a user would write it. Types that are spelt alike behave alike. */
export function spell(type: Type): string {
  const signing = type.signed ? ' signed' : '';
  switch (type.kind) {
    case 'bit':
      return (type.twoState ? 'bit' : 'logic') + signing;
    case 'enum':
      return `enum ${spell(type.base)} {${[...type.values].map(([name, value]) => `${name}=${value}`).join(', ')}}`;
    case 'struct': {
      const members = type.members.map((member) => `${spell(member.type)} ${member.name};`).join(' ');
      return `${type.union ? 'union' : 'struct'}${type.packed ? ' packed' : ''}${signing} {${members}}`;
    }
    case 'array': {
      let ranges = '';
      let element: Type = type;
      for (; element.kind === 'array' && element.packed === type.packed; element = element.element) {
        ranges += `[${element.bounds.left}:${element.bounds.right}]`;
      }
      return `${spell(element)}${signing} ${type.packed ? '' : '$'}${ranges}`;
    }
    case 'collection':
      return `${spell(type.element)} $[${{ dynamic: '', queue: '$', associative: type.key ? spell(type.key) : '*' }[type.form]}]`;
    default:
      return type.kind;
  }
}

/** The value that a variable of this type starts with, or nothing where the language says X. */
export function initialValue(type: Type): bigint | undefined {
  if (type.kind === 'struct' && type.init !== undefined) return type.init;
  const word = isUnpackedArray(type) ? unpack(type).word : undefined;
  if (word?.kind === 'struct' && word.init !== undefined) {
    return BigInt(
      `0b${word.init
        .toString(2)
        .padStart(word.width, '0')
        .repeat(type.width / word.width)}`,
    );
  }
  return type.twoState || holdsHandles(type) ? 0n : undefined;
}
