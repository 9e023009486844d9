// Types: making and describing them, and how their values lie in bits.

import type { Expression } from '../../../lnast/tree.js';
import { suggestion } from '../../../support/diagnostics.js';
import { slice } from '../../../lnast/build.js';
import { spend } from './effort.js';
import { bitsOf, checkWidth, fromBits, literal, sized, widthOfInterval } from './integers.js';
import { joinBits } from './join.js';
import {
  bulkOf,
  checkLength,
  constantOf,
  expectKind,
  Fault,
  mismatch,
  tuple,
  type EnumType,
  type Integer,
  type Names,
  type SizedType,
  type Type,
  type Value,
} from './value.js';

export function widthFrom(value: Value): number {
  const width = constantOf(value, 'a width');
  if (width < 1n) throw new Fault(`a width must be at least 1, not ${width}`);
  return checkWidth(width);
}

export function tupleType(items: readonly Type[], names: Names): Type {
  if (items.some(({ form }) => form === 'type')) throw new Fault("a field cannot be of type 'type'");
  return { kind: 'type', form: 'tuple', items, names, ...bulkOf(items) };
}

export function arrayType(element: Type, count?: Value): Type {
  if (element.form === 'type') throw new Fault("an element cannot be of type 'type'");
  const length = count && constantOf(count, 'a length');
  if (length !== undefined && (length < 1n || length > 2 ** 32))
    throw new Fault(`an array cannot have ${length} elements`);
  return {
    kind: 'type',
    form: 'array',
    element,
    length: length && Number(length),
    ...bulkOf([element]),
  } as Type;
}

export function memberOf(type: EnumType, name: string): Integer {
  const code = type.members.get(name);
  if (code !== undefined) return literal(code, type);
  throw new Fault(`${describeType(type)} has no member '${name}'${suggestion(name, type.members.keys())}`);
}

/** As it would be written. With `layout`, types that hold the same values in the same bits read the same. */
export function describeType(type: Type, style?: 'layout'): string {
  const text = spell(type, style);
  spend(text.length / 16);
  return text;
}

function spell(type: Type, style?: 'layout'): string {
  const fields = (items: readonly (Type | undefined)[], names: Names = []): string =>
    `(${items.map((item, at) => `${names[at] ?? ''}:${item ? describeType(item, style) : '_'}`).join(', ')})`;
  switch (type.form) {
    case 'integer':
      if (type.width === undefined) return type.signed ? 'int' : 'uint';
      return `${type.wraps && !style ? 'bits:' : type.signed ? 's' : 'u'}${type.width}`;
    case 'enum':
      return `enum(${[...type.members].map(([name, code], at) => (code === BigInt(at) ? name : `${name} = ${code}`)).join(', ')})`;
    case 'tuple':
      return fields(type.items, type.names);
    case 'array':
      return type.length
        ? `${describeType(type.element, style)}[${type.length}]`
        : `[${describeType(type.element, style)}]`;
    case 'lambda':
      return `${type.isProc ? 'proc' : 'fun'}${fields(type.inputs)} -> ${fields(type.outputs)}`;
    default:
      return type.form;
  }
}

export function isScalar(type: Type): type is SizedType | EnumType {
  return type.form === 'enum' || (type.form === 'integer' && type.width !== undefined);
}

export function isSized(type: Type): boolean {
  spend(1 / 16);
  if (type.form === 'tuple') return type.items.length > 0 && type.items.every(isSized);
  return type.form === 'array' ? type.length !== undefined && isSized(type.element) : isScalar(type);
}

export function widthOfType(type: Type): number {
  spend(1 / 16);
  if (isScalar(type)) return type.width;
  if (type.form === 'array' && type.length) return checkWidth(type.length * widthOfType(type.element));
  if (type.form !== 'tuple' || type.items.length === 0)
    throw new Fault(`${describeType(type)} has no fixed width`);
  return checkWidth(type.items.reduce((sum, item) => sum + widthOfType(item), 0));
}

/** The fields of a tuple type or sized array. */
export function partsOf(type: Type): { readonly items: readonly Type[]; readonly names: Names } {
  if (type.form === 'tuple') return type;
  if (type.form !== 'array' || !type.length) throw new Fault(`${describeType(type)} has no fixed length`);
  spend(checkLength(type.length) / 4);
  return { items: new Array<Type>(type.length).fill(type.element), names: [] };
}

export function zeroOf(type: Type): Value {
  spend(1 / 2);
  if (type.form === 'integer' || type.form === 'enum') return literal(0, isScalar(type) ? type : undefined);
  if (type.form === 'string') return { kind: 'string', text: '' };
  if (type.form === 'array')
    return tuple(type.length ? new Array<Value>(checkLength(type.length)).fill(zeroOf(type.element)) : []);
  if (type.form === 'tuple') return tuple(type.items.map(zeroOf), type.names, type.items);
  throw new Fault(`${describeType(type)} has no zero`);
}

/** The sized type that a value has, or the least that holds it. */
export function typeOf(value: Value): Type {
  spend(1 / 8);
  if (value.kind === 'integer') return value.size ?? sized(widthOfInterval(value), value.min < 0n);
  if (value.kind !== 'tuple') throw mismatch('an integer or a tuple', value);
  return tupleType(value.items.map(typeOf), value.names);
}

/** The bits of a value that has been converted to the type. */
export function pack(value: Value, type: Type): Expression {
  spend(1 / 2);
  if (isScalar(type)) return bitsOf(expectKind(value, 'integer'), type.width);
  widthOfType(type);
  const { items } = expectKind(value, 'tuple');
  return joinBits(partsOf(type).items.map((part, at) => pack(items[at], part)));
}

export function unpack(bits: Expression, type: Type): Value {
  spend(1);
  if (isScalar(type)) return fromBits(bits, type);
  const { items, names } = partsOf(type);
  let offset = 0;
  const values = items.map((item) => {
    const width = widthOfType(item);
    offset += width;
    return unpack(slice(bits, offset - width, width), item);
  });
  return tuple(values, names, items);
}
