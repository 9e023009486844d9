// Gives a value a type: by assignment, which refuses what may not fit, or by conversion, which keeps low bits.

import { chooseBy } from './choice.js';
import { less } from './compare.js';
import { spend } from './effort.js';
import {
  bitsOf,
  fromBits,
  greatest,
  intervalOf,
  isSameEnum,
  least,
  literal,
  within,
  wrap,
} from './integers.js';
import { alignedTo, itemsOf } from './tuples.js';
import {
  describeType,
  isScalar,
  memberOf,
  pack,
  partsOf,
  typeOf,
  unpack,
  widthOfType,
  zeroOf,
} from './types.js';
import {
  expectKind,
  Fault,
  tuple,
  type EnumType,
  type Integer,
  type IntegerType,
  type SizedType,
  type Type,
  type Value,
} from './value.js';

/** What to do with an integer that may not fit. With `check`, even a `bits` type refuses it. */
export type Overflow = 'wrap' | 'saturate' | 'check';

function describeBound(bound: bigint): string {
  const digits = (bound < 0n ? -bound : bound).toString(2).length;
  return digits <= 72 ? String(bound) : `about ${bound < 0n ? '-' : ''}2^${digits}`;
}

function overflowFault({ min, max }: Integer, type: Type, overflow: Overflow | undefined): Fault {
  const what =
    min === max
      ? `${describeBound(min)} does`
      : `a value from ${describeBound(min)} to ${describeBound(max)} may`;
  const advice = overflow === 'check' ? '' : "; say what to do with '::[wrap]' or '::[saturate]'";
  return new Fault(`${what} not fit in ${describeType(type)}${advice}`);
}

function saturate(value: Integer, min: bigint, max: bigint, size: SizedType | undefined): Integer {
  const [low, high] = [literal(min), literal(max)];
  const clamped = chooseBy(
    less(value, low).node,
    low,
    chooseBy(less(high, value).node, high, value),
  ) as Integer;
  const [from, to] = [value.min, value.max].map((end) => least(greatest(end, min), max));
  const width = size?.width ?? clamped.node.width;
  return within(bitsOf(clamped, width), { min: from, max: to }, size);
}

function toInteger(value: Integer, type: IntegerType, overflow: Overflow | undefined): Integer {
  if (!isScalar(type)) {
    if (type.signed || value.min >= 0n) return { ...value, size: undefined };
    if (overflow === 'saturate') return saturate(value, 0n, greatest(value.max, 0n), undefined);
    throw overflowFault(value, type, 'check');
  }
  const { min, max } = intervalOf(type);
  if ((value.min >= min && value.max <= max) || overflow === 'wrap' || (type.wraps && !overflow)) {
    return wrap(value, type);
  }
  if (overflow === 'saturate') return saturate(value, min, max, type);
  throw overflowFault(value, type, overflow);
}

function toEnum(value: Value, type: EnumType): Integer {
  if (value.kind === 'string') return memberOf(type, value.text);
  const integer = expectKind(value, 'integer');
  if (integer.size?.form === 'enum' && isSameEnum(integer.size, type)) return integer;
  throw new Fault(`expected a member of ${describeType(type)}`);
}

function toFunction(value: Value, type: Type & { form: 'lambda' }): Value {
  const { isProc, inputs, outputs } = expectKind(value, 'function').syntax;
  const hasOutputs = outputs.length === 0 || outputs.length === type.outputs.length;
  if ((isProc && !type.isProc) || inputs.length !== type.inputs.length || !hasOutputs) {
    throw new Fault(`this ${isProc ? 'proc' : 'fun'} is not a ${describeType(type)}`);
  }
  return { ...expectKind(value, 'function'), type };
}

export function convert(value: Value, type: Type, overflow?: Overflow): Value {
  spend(1 / 4);
  if (value.kind === 'blank') return zeroOf(type);
  switch (type.form) {
    case 'integer':
      return toInteger(expectKind(value, 'integer'), type, overflow);
    case 'enum':
      return toEnum(value, type);
    case 'lambda':
      return toFunction(value, type);
    case 'string':
    case 'type':
      return expectKind(value, type.form);
    default:
  }
  if (type.form === 'array' && !type.length) {
    return tuple(itemsOf(value).map((item) => convert(item, type.element, overflow)));
  }
  const { items, names } = partsOf(type);
  if (type.form === 'array' && value.kind === 'integer') {
    const element = convert(value, type.element, overflow);
    return tuple(
      items.map(() => element),
      [],
      items,
    );
  }
  const given =
    items.length === 1 && value.kind === 'integer' ? [value] : alignedTo(names, items.length, value);
  return tuple(
    items.map((item, at) => convert(given[at], item, overflow)),
    names,
    items,
  );
}

/** A tuple as the integer that it packs to. */
export function flatten(value: Value): Integer {
  if (value.kind !== 'tuple') return expectKind(value, 'integer');
  const checkSized = (part: Value): void => {
    if (part.kind === 'tuple') part.items.forEach(checkSized);
    else sizeOf(part);
  };
  checkSized(value);
  return fromBits(pack(value, typeOf(value)));
}

export function sizeOf(value: Value): SizedType | EnumType {
  const { size } = expectKind(value, 'integer');
  if (!size)
    throw new Fault("this needs values of known sizes; convert each, as in 'u8(x)', or select its bits");
  return size;
}

/** `T(value)`. */
export function cast(value: Value, type: Type): Value {
  if (isScalar(type) && value.kind !== 'string' && value.kind !== 'blank') return wrap(flatten(value), type);
  const splits = value.kind === 'integer' && (type.form === 'tuple' || type.form === 'array');
  return splits ? unpack(bitsOf(value, widthOfType(type)), type) : convert(value, type, 'wrap');
}
