// Concatenation, replication and streaming.

import type { Expression } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { bitsOf, concat, constant, replicate, resize, slice, split } from '../../../lnast/build.js';
import type { Code } from '../scopes/code.js';
import type { Scope } from '../scopes/scope.js';
import type * as ast from '../syntax/ast.js';
import { typeNamedBy } from '../types/resolve.js';
import {
  isAggregate,
  isUnpackedArray,
  lengthOf,
  STRING,
  vector,
  type ArrayType,
  type Type,
} from '../types/types.js';
import { integerOf } from './constants.js';
import { convert, intArgument } from './convert.js';
import { floatingOf } from './floating.js';
import {
  checkWhole,
  checkWidth,
  emit,
  integral,
  selfDetermined,
  type Operand,
  type Unknown,
} from './operand.js';
import { bits, partsOf, type Place } from './places.js';
import { callFunction, handleArgument, joinStrings, textArgument } from './strings.js';
import { extendUnknown, maskOf } from './unknowns.js';

/** Leaves out the replications with a count of 0, whose side effects go to the first of the other parts. */
function bindParts(scope: Scope, sources: readonly ast.Expression[], expected?: Type): Operand[] {
  const all = sources.map((part) => scope.bind(part, expected));
  const parts = all.filter((part) => part.type.width > 0);
  const first = parts.at(0);
  if (!first || parts.length === all.length) return parts;
  const withEffects: Operand['emit'] = (code, context) => {
    for (const part of all) part.effects?.(code);
    return first.emit(code, context);
  };
  return [{ ...first, emit: withEffects }, ...parts.slice(1)];
}

function joinUnknown(parts: readonly Operand[], count: number): Unknown {
  const [x, z] = (['x', 'z'] as const).map((kind) => {
    const masks = parts.map(({ type, unknown }) => constant(type.width, unknown?.(type)[kind] ?? 0n));
    return bitsOf(replicate(concat(masks.reverse()), count));
  });
  return { x, z };
}

/** The parts, the leftmost first, `count` times over. */
export function join(parts: readonly Operand[], loc: Location, count = 1): Operand {
  const width = checkWidth(count * parts.reduce((sum, part) => sum + part.type.width, 0), loc);
  const each = (code: Code, compute: (part: Operand) => Expression): Expression => {
    if (width === 0) throw errorAt(loc, 'a replication with a count of 0 needs other parts beside it');
    if (width > count) code.effort.spend(count, loc);
    return replicate(concat(parts.map(compute).reverse()), count);
  };
  const locate = (code: Code): Place =>
    bits(
      parts
        .map((part) => (part.locate ? partsOf(part.locate(code), loc) : []))
        .reverse()
        .flat(),
    );

  return {
    ...selfDetermined(vector(width), loc, (code) => each(code, (part) => emit(code, part))),
    ...(width === 0 && {
      type: { ...vector(1), width },
      effects: (code: Code) => parts.forEach((part) => emit(code, part)),
    }),
    locate: count === 1 && parts.every((part) => part.locate) ? locate : undefined,
    unknown:
      width > 0 && parts.some((part) => part.unknown)
        ? (context) => extendUnknown(joinUnknown(parts, count), width)(context)
        : undefined,
    mask: parts.some((part) => part.mask)
      ? (kind) =>
          join(
            parts.map((part) => maskOf(part, kind)),
            loc,
            count,
          )
      : undefined,
    floating: (code, context) =>
      resize(
        each(code, (part) => floatingOf(code, part, part.type)),
        context.width,
      ),
    tristate: parts.some((part) => part.tristate),
  };
}

/** `{a, b}` as the value of an unpacked array: each part is an element, or an array of them. */
function joinElements(scope: Scope, { parts, loc }: ast.Concatenation, type: ArrayType): Operand {
  checkWhole(type, loc);
  const operands = bindParts(scope, parts, type.element);
  const isRow = (operand: Operand): boolean =>
    isUnpackedArray(operand.type) && operand.type.element.width === type.element.width;
  const count = operands.reduce(
    (sum, operand) => sum + (isRow(operand) ? operand.type.width / type.element.width : 1),
    0,
  );
  if (count !== lengthOf(type.bounds))
    throw errorAt(loc, `expected ${lengthOf(type.bounds)} elements, but there are ${count}`);
  return selfDetermined(type, loc, (code) =>
    concat(
      operands
        .map((operand) => (isRow(operand) ? emit(code, operand) : convert(code, operand, type.element)))
        .reverse(),
    ),
  );
}

function joinText(parts: readonly Operand[], loc: Location): Operand {
  return selfDetermined(STRING, loc, (code) =>
    joinStrings(
      code,
      parts.map((part) => textArgument(code, part)),
      loc,
    ),
  );
}

const isString = (operand: Operand): boolean => operand.type.kind === 'string';

export function bindConcatenation(scope: Scope, source: ast.Concatenation, expected?: Type): Operand {
  if (source.parts.length === 0)
    throw errorAt(source.loc, '`{}` is the empty queue, which does not fit here');
  if (expected && isUnpackedArray(expected)) return joinElements(scope, source, expected);
  const parts = bindParts(scope, source.parts, expected?.kind === 'string' ? expected : undefined);
  return parts.some(isString) ? joinText(parts, source.loc) : join(parts.map(integral), source.loc);
}

export function bindReplication(
  scope: Scope,
  { count, parts: sources, loc }: ast.Replication,
  expected?: Type,
): Operand {
  const parts = bindParts(scope, sources);
  if (expected?.kind === 'string' || parts.some(isString)) {
    const [once, times] = [joinText(parts, loc), scope.bind(count)];
    return selfDetermined(STRING, loc, (code) =>
      callFunction(
        code,
        'string.repeat',
        [handleArgument(code, emit(code, once)), intArgument(code, times)],
        loc,
      ),
    );
  }
  const times = integerOf(scope, count);
  if (times < 0) throw errorAt(count.loc, `a replication count cannot be negative, but this is ${times}`);

  return join(parts.map(integral), loc, times);
}

/** Reverses the order of blocks of `size` bits. The one that may be short is the leftmost before, or else after. */
function reverseBlocks(code: Code, value: Expression, size: number, shortFirst: boolean): Expression {
  code.effort.spend(value.width / size);
  const rest = value.width % size;
  if (rest === 0) return concat(split(value, size).reverse());
  if (rest === value.width) return value;
  const whole = value.width - rest;
  const blocks = split(slice(value, shortFirst ? 0 : rest, whole), size).reverse();
  return concat(shortFirst ? [slice(value, whole, rest), ...blocks] : [...blocks, slice(value, 0, rest)]);
}

export function bindStream(
  scope: Scope,
  { direction, size, parts, loc }: ast.Stream,
  expected?: Type,
): Operand {
  const block = size ? (typeNamedBy(scope, size)?.width ?? integerOf(scope, size)) : 1;
  if (block < 1) throw errorAt(loc, `the slice size of a stream must be positive, but it is ${block}`);
  const joined = join(
    bindParts(scope, parts).map((part) => (isAggregate(part.type) ? part : integral(part))),
    loc,
  );
  const { width } = joined.type;
  const order = (code: Code, value: Expression, packing: boolean): Expression =>
    direction === '<<' ? reverseBlocks(code, value, block, packing) : value;
  if (expected && expected.width < width)
    throw errorAt(loc, `this stream has ${width} bits, but its target only ${expected.width}`);
  // A stream fills a wider target from the left.
  const type =
    expected && isAggregate(expected) ? checkWhole(expected, loc) : vector(expected?.width ?? width);
  const pad = (value: Expression): Expression =>
    type.width > width ? concat([constant(type.width - width, 0), value]) : value;
  return {
    ...selfDetermined(type, loc, (code) => pad(order(code, emit(code, joined), true))),
    isStream: true,
    store: (code, value, write) => write(joined, order(code, value, false)),
  };
}

/** What a stream on the left of an assignment takes from the right: as many bits as it has, from the left. */
export function streamedFrom(source: Operand, { type, loc }: Operand): Operand {
  const spare = source.type.width - type.width;
  if (spare < 0)
    throw errorAt(loc, `this stream needs ${type.width} bits, but the value has ${source.type.width}`);
  return selfDetermined(type, source.loc, (code) => slice(emit(code, source), spare, type.width));
}
