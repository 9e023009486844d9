// Procedural assignment.

import type { Expression } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { streamedFrom } from '../expressions/concatenation.js';
import { convert } from '../expressions/convert.js';
import { checkEnumAssignment } from '../expressions/enums.js';
import { computed, emit, selfDetermined, type Operand } from '../expressions/operand.js';
import { combine } from '../expressions/operators.js';
import {
  bits,
  extract,
  partsOf,
  readPlace,
  readWord,
  targetOf,
  withOffsets,
  wordAt,
  type Part,
  type Place,
  type Words,
} from '../expressions/places.js';
import { OFFSET_BITS } from '../expressions/positions.js';
import { binary, constant, plus, ref, resize, slice } from '../../../lnast/build.js';
import type { Code } from '../scopes/code.js';
import type { Scope } from '../scopes/scope.js';
import type { Signal } from '../scopes/unit.js';
import type * as ast from '../syntax/ast.js';
import { INT, isUnpackedArray, sameShape, unpack, vector, wordCount } from '../types/types.js';
import { automaticVariables } from './lifetimes.js';

export interface Manner {
  readonly loc: Location;
  /** Non-blocking. */
  readonly deferred?: boolean;
  readonly delay?: Expression;
  /** The source has no `=` here, so lost bits get no warning. */
  readonly quiet?: boolean;
  /** It gives the variable its first value, which even a constant may get. */
  readonly initializes?: boolean;
}

/** An array with more words than this is filled or copied by a loop. */
const MAX_UNROLLED_WORDS = 64;

function checkAssignable(code: Code, signal: Signal, { loc, initializes, deferred }: Manner): void {
  if (
    deferred &&
    ((code.live && signal.variable.kind === 'temporary') || automaticVariables.has(signal.variable))
  ) {
    throw errorAt(
      loc,
      `'${signal.name}' does not outlive its block or call, so it cannot take a non-blocking assignment`,
    );
  }
  if (signal.readOnly && !initializes)
    throw errorAt(loc, `'${signal.name}' is ${signal.readOnly}, so it cannot be assigned`);
  if (signal.netType)
    throw errorAt(
      loc,
      `'${signal.name}' is a net, so procedural code cannot assign it; declare it as reg or logic`,
    );
}

export function locate(code: Code, target: Operand): Place {
  if (!target.locate) throw errorAt(target.loc, 'this cannot be assigned: it is not a variable or a net');
  return target.locate(code);
}

function writePart(code: Code, part: Part, value: Expression, { loc, deferred, delay }: Manner): void {
  const target = targetOf(part);
  code.when(part.guard, [
    deferred ? { kind: 'defer', target, value, delay, loc } : { kind: 'assign', target, value, loc },
  ]);
}

/** The same storage, whatever is assigned to the variables in its indexes from now on. */
export function pin(code: Code, place: Place): Place {
  if (place.kind === 'words') return { ...place, base: code.hold(place.base), guard: code.hold(place.guard) };
  return bits(
    place.parts.map((part) => ({
      ...part,
      index: part.index && code.hold(part.index),
      offset: code.hold(part.offset),
      guard: code.hold(part.guard),
    })),
  );
}

function writePlace(code: Code, place: Place, value: Expression, manner: Manner): void {
  let parts = partsOf(place, manner.loc);
  if (parts.length > 1 && !manner.deferred) {
    parts = partsOf(pin(code, place));
    value = code.hold(value);
  }
  for (const [part, offset] of withOffsets(parts)) {
    checkAssignable(code, part.signal, manner);
    writePart(code, part, slice(value, offset, part.width), manner);
  }
}

function writeWords(
  code: Code,
  words: Words,
  valueAt: (number: Expression) => Expression,
  manner: Manner,
): void {
  checkAssignable(code, words.signal, manner);
  const counter = code.temporary('word', vector(OFFSET_BITS));
  const body = code.nested();
  writePart(body, wordAt(words, ref(counter)), valueAt(ref(counter)), manner);
  body.set(counter, plus(ref(counter), 1));
  code.set(counter, constant(OFFSET_BITS, 0));
  const condition = binary('ult', ref(counter), constant(OFFSET_BITS, wordCount(words.type)));
  code.push({ kind: 'while', condition, body: body.body, loc: manner.loc });
}

/** Gives every word of an array, or a scalar, one value. */
export function fill(code: Code, place: Place, value: Expression, manner: Manner): void {
  if (place.kind === 'words' && wordCount(place.type) > MAX_UNROLLED_WORDS)
    writeWords(code, place, () => value, manner);
  else for (const part of partsOf(place)) writePlace(code, bits([part]), value, manner);
}

function runsTheSameWay(a: Words, b: Words): boolean {
  const directions = ({ type }: Words): string =>
    unpack(type)
      .dimensions.map(({ left, right }) => left > right)
      .join();
  return sameShape(a.type, b.type) && directions(a) === directions(b);
}

/** Fills or copies an array without making one wide value of it. Tells whether that was possible. */
function assignWords(code: Code, words: Words, source: Operand, manner: Manner): boolean {
  if (source.everyWord) {
    fill(code, words, code.hold(convert(code, source.everyWord, unpack(words.type).word)), manner);
    return true;
  }
  const from = source.locate?.(code);
  if (from?.kind !== 'words' || !runsTheSameWay(words, from)) return false;
  const read = (number: Expression): Expression => {
    const part = wordAt(from, number);
    return extract(readWord(part.signal, part.index), part);
  };
  if (wordCount(words.type) > MAX_UNROLLED_WORDS) writeWords(code, words, read, manner);
  else {
    for (let number = 0; number < wordCount(words.type); number++) {
      const at = constant(OFFSET_BITS, number);
      writePlace(code, bits([wordAt(words, at)]), read(at), manner);
    }
  }
  return true;
}

/** The value that an assignment gives its target. */
export function assignedValue(code: Code, target: Operand, source: Operand, implicit: boolean): Expression {
  return convert(code, target.isStream ? streamedFrom(source, target) : source, target.type, implicit);
}

export function store(code: Code, target: Operand, value: Expression, manner: Manner): void {
  if (target.store && !target.isStream && manner.deferred) {
    throw errorAt(
      manner.loc,
      'an element of a string, a queue or a dynamic or associative array cannot take a non-blocking assignment',
    );
  }
  if (target.store)
    target.store(code, value, (inner, bitsOfInner) => store(code, inner, bitsOfInner, manner));
  else writePlace(code, locate(code, target), value, manner);
}

export function assign(code: Code, target: Operand, source: Operand, manner: Manner): void {
  if (target.type.kind === 'event')
    throw errorAt(manner.loc, 'assigning one event to another is not supported');
  if (target.store || (!isUnpackedArray(target.type) && !source.tristate)) {
    store(code, target, assignedValue(code, target, source, !manner.quiet), manner);
    return;
  }
  const place = locate(code, target);
  if (source.tristate && code.live) {
    for (const { signal } of place.kind === 'words' ? [place] : place.parts) signal.floatsAt = manner.loc;
  }
  if (place.kind === 'words' && assignWords(code, place, source, manner)) return;
  writePlace(code, place, convert(code, source, target.type, !manner.quiet), manner);
}

/** An operand for a place whose indexes are already computed. */
export function operandAt(
  place: Place,
  { type, loc }: Pick<Operand, 'type' | 'loc'>,
  tristate = false,
): Operand {
  return {
    type,
    loc,
    emit: (_, { width, signed }) => resize(readPlace(place, loc), width, signed),
    locate: () => place,
    tristate,
  };
}

/** The target with its indexes computed now, so that it can be both read and written. */
export function settle(code: Code, target: Operand): Operand {
  return target.store ? (target.settle?.(code) ?? target) : operandAt(locate(code, target), target);
}

export function bindAssigned(
  scope: Scope,
  target: Operand,
  value: ast.Expression,
  op?: ast.AssigningOperator,
): Operand {
  const source = op
    ? combine(op, target, scope.bind(value), value.loc)
    : scope.bind(value, target.isStream ? undefined : target.type);
  checkEnumAssignment(source, target.type);
  return source;
}

export function increment(code: Code, target: Operand, op: '+' | '-', loc: Location): void {
  assign(code, target, combine(op, target, computed(INT, loc, constant(32, 1)), loc), { loc, quiet: true });
}

/** `++`, `--` or an assignment, inside an expression. */
export function bindSideEffect(scope: Scope, source: ast.Increment | ast.AssignExpression): Operand {
  const { loc } = source;
  const operand = scope.bind(source.target);
  return selfDetermined(operand.type, loc, (code) => {
    const target = operand.store
      ? settle(code, operand)
      : operandAt(pin(code, locate(code, operand)), operand);
    const before = source.kind === 'increment' && !source.prefix ? code.hold(emit(code, target)) : undefined;
    if (source.kind === 'increment') increment(code, target, source.op, loc);
    else assign(code, target, bindAssigned(scope, target, source.value, source.op), { loc });
    return before ?? code.hold(emit(code, target));
  });
}
