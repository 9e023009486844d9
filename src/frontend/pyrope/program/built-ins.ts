// The built-in types, and the built-in functions of values.

import { bitLength } from '../../../support/bits.js';
import { chooseBy } from '../values/choice.js';
import { less } from '../values/compare.js';
import { flatten, sizeOf } from '../values/convert.js';
import {
  arithmetic,
  bitsOf,
  BOOLEAN,
  checkWidth,
  fromBits,
  greatest,
  least,
  literal,
  sized,
  within,
  wrap,
} from '../values/integers.js';
import { joinBits } from '../values/join.js';
import { widthFrom } from '../values/types.js';
import { constantOf, expectKind, Fault, type Integer, type Type, type Value } from '../values/value.js';

const TYPES = new Map<string, Type>([
  ['int', { kind: 'type', form: 'integer', signed: true }],
  ['sint', { kind: 'type', form: 'integer', signed: true }],
  ['uint', { kind: 'type', form: 'integer', signed: false }],
  ['boolean', BOOLEAN],
  ['logical', BOOLEAN],
  ['string', { kind: 'type', form: 'string' }],
  ['type', { kind: 'type', form: 'type' }],
]);

export function builtInType(name: string): Type | undefined {
  const [, sign, width] = /^([us])(\d+)$/.exec(name) ?? [];
  return sign ? sized(widthFrom(literal(BigInt(width))), sign === 's') : TYPES.get(name);
}

export function bitsType(width: Value): Type {
  return { ...sized(widthFrom(width)), wraps: true };
}

function extreme(pick: typeof least, values: readonly Value[]): Integer {
  return values
    .map((value) => expectKind(value, 'integer'))
    .reduce((a, b) => {
      const chosen = chooseBy((pick === least ? less(a, b) : less(b, a)).node, a, b) as Integer;
      const interval = { min: pick(a.min, b.min), max: pick(a.max, b.max) };
      return within(chosen.node, interval, chosen.size);
    });
}

function absolute(value: Integer): Integer {
  const { node } = extreme(greatest, [value, arithmetic('-', literal(0), value)]);
  return within(node, { min: greatest(0n, value.min, -value.max), max: greatest(value.max, -value.min) });
}

function joined(values: readonly Value[]): Integer {
  const parts = values.map(flatten).map((part) => bitsOf(part, sizeOf(part).width));
  checkWidth(parts.reduce((sum, { width }) => sum + width, 0));
  return fromBits(joinBits(parts.reverse()));
}

function clog2(value: Value): Integer {
  const count = constantOf(value, "the argument of 'clog2'");
  return literal(count < 2n ? 0 : bitLength(count - 1n));
}

const reread = (value: Value, signed: boolean): Integer =>
  wrap(flatten(value), sized(sizeOf(flatten(value)).width, signed));

const UNARY = new Map<string, (value: Value) => Value>([
  ['bits', bitsType],
  ['uint', (width): Type => sized(widthFrom(width))],
  ['sint', (width): Type => sized(widthFrom(width), true)],
  ['signed', (value): Integer => reread(value, true)],
  ['unsigned', (value): Integer => reread(value, false)],
  ['abs', (value): Integer => absolute(expectKind(value, 'integer'))],
  ['clog2', clog2],
]);

const VARIADIC = new Map<string, (values: readonly Value[]) => Value>([
  ['concat', joined],
  ['min', (values): Integer => extreme(least, values)],
  ['max', (values): Integer => extreme(greatest, values)],
]);

export const BUILT_IN_FUNCTIONS: readonly string[] = [...UNARY.keys(), ...VARIADIC.keys(), 'len', 'import'];
export const BUILT_IN_NAMES: readonly string[] = [...TYPES.keys(), ...BUILT_IN_FUNCTIONS];

export function callBuiltIn(name: string, args: readonly Value[]): Value {
  const value = args.length === 1 ? UNARY.get(name)?.(args[0]) : undefined;
  const result = value ?? (args.length > 0 ? VARIADIC.get(name)?.(args) : undefined);
  if (!result) throw new Fault(`'${name}' takes ${VARIADIC.has(name) ? 'at least ' : ''}one argument`);
  return result;
}
