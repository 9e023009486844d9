// The runtime's operations on collections: queues, dynamic arrays and associative arrays.
// A collection is a value behind a handle, so one that changes is assigned its new handle.

import type { Expression } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { checkWhole, computed, emit, type Operand } from '../expressions/operand.js';
import { callFunction, type CallArgument } from '../expressions/strings.js';
import { binary, constant, plus, ref } from '../../../lnast/build.js';
import type { Code } from '../scopes/code.js';
import {
  equivalent,
  HANDLE,
  initialValue,
  INT,
  isSequence,
  lengthOf,
  queueOf,
  spell,
  valueTypeOf,
  type ArrayType,
  type CollectionType,
  type Type,
} from '../types/types.js';

export const EMPTY = constant(HANDLE.width, 0);

/** Bits, an integer, or a value that the runtime must read as its type says. */
type Argument = Expression | number | CallArgument;

/** What each operation takes after the collection. Unless noted it gives the changed collection. */
interface Operations {
  /** Gives the number of elements. */
  size: [];
  /** Gives the element, or else the array's default, or else `otherwise`. */
  get: [position: Argument, otherwise: Expression];
  set: [position: Argument, value: Expression];
  setOrPush: [position: Argument, value: Expression];
  insert: [position: Argument, value: Expression];
  delete: [position: Argument];
  /** The key is for a `sort` or `unique` that follows, which removes it. */
  push: [value: Expression, key?: CallArgument];
  slice: [first: Argument, last: Argument];
  join: [other: Expression];
  resize: [size: Argument, fill: Expression];
  limit: [size: number];
  unpack: [elements: Expression, width: number, count: number];
  /** Gives the elements as one vector. */
  pack: [width: number, count: number];
  /** Gives one bit. */
  equal: [other: Expression];
  reverse: [];
  sort: [direction: number];
  unique: [];
  /** Gives a collection of strings as one, with commas between. */
  list: [];
  /** These give a position: of the key or else -1, of the key before it, and of the key after it. */
  position: [key: CallArgument];
  before: [key: CallArgument];
  after: [key: CallArgument];
  /** Gives the key. */
  key: [position: Argument];
  put: [key: CallArgument, value: Expression];
  erase: [key: CallArgument];
  default: [value: Expression];
}

export function typed(type: Type, value: Expression): CallArgument {
  return { kind: 'value', value, type: valueTypeOf(type) };
}

function argumentOf(given: Argument): CallArgument {
  if (typeof given === 'number') return typed(INT, constant(32, given));
  return 'op' in given ? typed(HANDLE, given) : given;
}

export function operate<Name extends keyof Operations>(
  code: Code,
  loc: Location,
  name: Name,
  args: [collection: Expression, ...Operations[Name]],
  result = HANDLE,
): Expression {
  const given = (args as (Argument | undefined)[]).filter((arg) => arg !== undefined);
  return callFunction(code, `array.${name}`, given.map(argumentOf), loc, result);
}

export function sizeOf(code: Code, handle: Expression, loc: Location): Expression {
  return operate(code, loc, 'size', [handle], INT);
}

export function firstValue(type: Type): Expression {
  return constant(type.width, initialValue(type) ?? 0n);
}

export function elementAt(
  code: Code,
  handle: Expression,
  element: Type,
  position: Argument,
  loc: Location,
): Expression {
  // The runtime must not convert: an element is bits to it, whatever they stand for.
  const bits = { ...HANDLE, width: element.width };
  return operate(code, loc, 'get', [handle, position, firstValue(element)], bits);
}

/** Drops what a bounded queue has no room for. */
export function bounded(code: Code, handle: Expression, { most }: CollectionType, loc: Location): Expression {
  return most === undefined ? handle : operate(code, loc, 'limit', [handle, most]);
}

/** The handle of a collection, or of a queue with the elements of a fixed array. */
export function handleOf(code: Code, array: Operand): Expression {
  const { type, loc } = array;
  const value = emit(code, array);
  return type.kind === 'array'
    ? operate(code, loc, 'unpack', [EMPTY, value, type.element.width, lengthOf(type.bounds)])
    : value;
}

/** The value that an array of some type takes from a handle. */
export function valueFrom(
  code: Code,
  handle: Expression,
  type: ArrayType | CollectionType,
  loc: Location,
): Expression {
  if (type.kind === 'collection') return bounded(code, handle, type, loc);
  return operate(code, loc, 'pack', [handle, type.element.width, lengthOf(type.bounds)], {
    ...HANDLE,
    width: checkWhole(type, loc).width,
  });
}

/** An assignment with a collection on either side. */
export function convertCollection(code: Code, operand: Operand, type: Type): Expression {
  const { type: source, loc } = operand;
  if (isSequence(source) && isSequence(type) && equivalent(queueOf(source.element), queueOf(type.element))) {
    return valueFrom(code, handleOf(code, operand), type, loc);
  }
  if (equivalent(source, type)) return emit(code, operand);
  throw errorAt(loc, `a value of type ${spell(source)} cannot be assigned to ${spell(type)}`);
}

export function indexTypeOf(type: ArrayType | CollectionType): Type {
  return (type.kind === 'collection' && type.key) || INT;
}

/** Runs code for each element of an array, from the left. The operand that it gets knows its index. */
export function eachElement(
  code: Code,
  array: Operand,
  type: ArrayType | CollectionType,
  visit: (code: Code, item: Operand) => void,
): void {
  const { loc } = array;
  const handle = code.hold(handleOf(code, array));
  const size = sizeOf(code, handle, loc);
  const counter = code.temporary('position', INT);
  const position = ref(counter);
  const body = code.nested();
  const indexType = indexTypeOf(type);
  let index = position;
  if (type.kind === 'array')
    index = binary(
      type.bounds.left > type.bounds.right ? 'sub' : 'add',
      constant(32, type.bounds.left),
      position,
    );
  else if (type.form === 'associative') index = operate(body, loc, 'key', [handle, position], indexType);
  visit(body, {
    ...computed(type.element, loc, elementAt(body, handle, type.element, position, loc)),
    index: computed(indexType, loc, index),
  });
  body.set(counter, plus(position, 1));
  code.set(counter, constant(32, 0));
  code.push({ kind: 'while', condition: binary('ult', position, size), body: body.body, loc });
}

/** A collection that code builds up, starting empty. */
export function gather(
  code: Code,
  fill: (update: (code: Code, change: (handle: Expression) => Expression) => void) => void,
): Expression {
  const gathered = code.temporary('gathered', HANDLE);
  code.set(gathered, EMPTY);
  fill((inner, change) => inner.set(gathered, change(ref(gathered))));
  return ref(gathered);
}
