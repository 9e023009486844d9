// Element, part and member selects, as values and as places.

import type { Expression } from '../../../lnast/tree.js';
import { toSigned } from '../../../support/bits.js';
import { errorAt, suggestion } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import {
  and,
  binary,
  concat,
  constant,
  isConstant,
  lookUp,
  mux,
  plus,
  resize,
  slice,
  split,
  valueOf,
  window,
} from '../../../lnast/build.js';
import type { Code } from '../scopes/code.js';
import { STEPS } from '../scopes/effort.js';
import type { Scope } from '../scopes/scope.js';
import type { Signal } from '../scopes/unit.js';
import type * as ast from '../syntax/ast.js';
import {
  arrayOf,
  asArray,
  BYTE,
  INT,
  isUnpackedArray,
  lengthOf,
  spell,
  type ArrayType,
  type Bounds,
  type StructType,
  type Type,
} from '../types/types.js';
import { integerOf } from './constants.js';
import { intArgument, whole } from './convert.js';
import { checkWhole, checkWidth, computed, emit, integral, selfDetermined, type Operand } from './operand.js';
import { bits, elementAt, narrow, partsOf, readPlace, type Part, type Place } from './places.js';
import { isInside, positionIn, scale, type Index } from './positions.js';
import { callFunction, textArgument } from './strings.js';

/** `count` adjacent elements. The rightmost is `skew` elements to the right of the one that `index` names. */
interface Selection {
  readonly array: ArrayType;
  readonly index: Index;
  readonly count: number;
  readonly skew: number;
}

/** +1 if indexes grow toward the left. */
const directionOf = ({ left, right }: Bounds): number => (left >= right ? 1 : -1);

/** The values of the index for which some of the selection is inside the array. */
function reach({ array: { bounds }, count, skew }: Selection): Bounds {
  const direction = directionOf(bounds);
  return { left: bounds.left + direction * skew, right: bounds.right + direction * (skew - count + 1) };
}

/** The offset in bits of a selection with a constant index. */
function knownOffset({ array, index, skew }: Selection): number | undefined {
  const known = valueOf(index.value);
  if (known === undefined) return undefined;
  const number = Number(
    index.signed || index.value.width === 32 ? toSigned(known, index.value.width) : known,
  );
  const position = (number - array.bounds.right) * directionOf(array.bounds) - skew;
  return Math.max(-(2 ** 31), Math.min(position, 2 ** 31)) * array.element.width;
}

/** The selection's position among the `bounds` that it can have, of which `overhang` lie right of the array. */
function locateSelection(selection: Selection): { position: Expression; bounds: Bounds; overhang: number } {
  const { array, index, count, skew } = selection;
  const startsInside =
    skew === 0 && !index.signed && array.bounds.right === 0 && directionOf(array.bounds) === 1;
  const bounds = startsInside ? array.bounds : reach(selection);
  return { position: positionIn(bounds, index), bounds, overhang: startsInside ? 0 : count - 1 };
}

function selectValue(code: Code, value: Expression, selection: Selection): Expression {
  const stride = selection.array.element.width;
  const width = selection.count * stride;
  const offset = knownOffset(selection);
  if (offset !== undefined) return window(value, offset, width);
  const { position, bounds, overhang } = locateSelection(selection);
  const isTable = isConstant(value) ? value.width > 64 && stride > 1 : !selection.array.packed;
  if (isTable && selection.count === 1) {
    code.effort.spend(value.width / stride);
    return lookUp(position, split(value, stride));
  }
  const padded = overhang > 0 ? concat([constant(overhang * stride, 0), value]) : value;
  if (stride === 1) return resize(binary('lshr', padded, position), width);
  const shifted = resize(binary('lshr', padded, scale(position, bounds, stride)), width);
  return mux(isInside(position, bounds), shifted, constant(width, 0));
}

/** The selection's elements one by one, the rightmost first. */
function eachElement({ unit }: Signal, { array, index, count, skew }: Selection): Selection[] {
  unit.effort.spend(STEPS.word * count);
  const wide = resize(index.value, Math.max(index.value.width + 1, 32), index.signed);
  return Array.from({ length: count }, (_, step) => {
    const value = plus(wide, directionOf(array.bounds) * (step - skew));
    return { array, index: { value, signed: true }, count: 1, skew: 0 };
  });
}

function selectParts(parts: readonly Part[], selection: Selection, loc: Location): readonly Part[] {
  const stride = selection.array.element.width;
  const width = selection.count * stride;
  const known = knownOffset(selection);
  if (known !== undefined) return narrow(parts, known, width);
  if (parts.length > 1)
    throw errorAt(loc, 'assigning to a variable select of several separate parts is not supported');
  const [part] = parts;
  // LNAST drops the bits outside a word, but not those that would fall into a neighbouring member.
  if (selection.count > 1 && part.width !== part.signal.variable.width) {
    return eachElement(part.signal, selection).flatMap((element) => selectParts(parts, element, loc));
  }
  const { position, bounds, overhang } = locateSelection(selection);
  const offset = binary('add', part.offset, plus(scale(position, bounds, stride), -overhang * stride));
  return [{ ...part, offset, width, guard: and(part.guard, isInside(position, bounds)) }];
}

function selectPlace(place: Place, selection: Selection, single: boolean, loc: Location): Place {
  if (place.kind === 'bits') return bits(selectParts(place.parts, selection, loc));
  if (single) return elementAt(place, selection.index);
  return bits(eachElement(place.signal, selection).flatMap(({ index }) => partsOf(elementAt(place, index))));
}

function select(
  base: Operand,
  type: Type,
  loc: Location,
  index: Operand,
  { array, count, skew }: Omit<Selection, 'index'>,
): Operand {
  const selection = (code: Code): Selection => ({
    array,
    count,
    skew,
    index: { value: emit(code, index), signed: index.type.signed },
  });
  const { locate } = base;
  const read = (code: Code): Expression => {
    if (!locate || !isUnpackedArray(base.type)) return selectValue(code, emit(code, base), selection(code));
    const place = locate(code);
    if (place.kind === 'bits') return selectValue(code, readPlace(place), selection(code));
    return readPlace(selectPlace(place, selection(code), type === array.element, loc), loc);
  };
  return selfDetermined(
    type,
    loc,
    read,
    locate && ((code) => selectPlace(locate(code), selection(code), type === array.element, loc)),
  );
}

function arrayTypeOf(base: Operand, loc: Location): ArrayType {
  const array = asArray(base.type);
  if (!array) throw errorAt(loc, `a value of type ${spell(base.type)} has no elements to select`);
  return array;
}

function character(string: Operand, index: Operand, loc: Location): Operand {
  const args = (code: Code): ReturnType<typeof textArgument>[] => [
    textArgument(code, string),
    intArgument(code, index),
  ];
  return {
    ...selfDetermined(BYTE, loc, (code) => callFunction(code, 'string.getc', args(code), loc)),
    store: (code, value, write) => {
      const byte = intArgument(code, computed(BYTE, loc, value));
      write(string, callFunction(code, 'string.putc', [...args(code), byte], loc));
    },
  };
}

export function selectElement(base: Operand, index: Operand, loc: Location): Operand {
  if (base.type.kind === 'string') return character(base, index, loc);
  const array = arrayTypeOf(base, loc);
  return select(base, array.element, loc, integral(index), { array, count: 1, skew: 0 });
}

export function selectSlice(scope: Scope, base: Operand, { mode, left, right, loc }: ast.Slice): Operand {
  const array = arrayTypeOf(base, loc);
  const direction = directionOf(array.bounds);
  const bounds = mode === ':' ? { left: integerOf(scope, left), right: integerOf(scope, right) } : undefined;
  let count: number;
  if (bounds) {
    count = lengthOf(bounds);
    if (count > 1 && lengthOf(array.bounds) > 1 && directionOf(bounds) !== direction) {
      const declared = `[${array.bounds.left}:${array.bounds.right}]`;
      throw errorAt(
        loc,
        `the select [${bounds.left}:${bounds.right}] runs against the declared range ${declared}`,
      );
    }
  } else count = integerOf(scope, right);
  if (count < 1) throw errorAt(right.loc, `the width of a select must be positive, but it is ${count}`);
  const type = arrayOf(
    array.element,
    array.packed ? { left: count - 1, right: 0 } : { left: 0, right: count - 1 },
    array.packed,
  );
  if (array.packed) checkWidth(type.width, loc);
  else checkWhole(type, loc);
  if (bounds) {
    const index = computed(INT, loc, constant(32, bounds.right));
    return select(base, type, loc, index, { array, count, skew: 0 });
  }
  const skew = (mode === '+:') === (direction === 1) ? 0 : count - 1;
  return select(base, type, loc, whole(scope.bind(left)), { array, count, skew });
}

/** Some bits of an operand, from a fixed offset, as a value of another type. */
export function selectBits(base: Operand, type: Type, offset: number, loc: Location): Operand {
  const { locate } = base;
  return selfDetermined(
    type,
    loc,
    (code) => slice(emit(code, base), offset, type.width),
    locate && ((code) => bits(narrow(partsOf(locate(code)), offset, type.width))),
  );
}

export function selectMember(base: Operand, struct: StructType, { name, loc }: ast.Name): Operand {
  const position = struct.positions.get(name);
  if (position === undefined) {
    const hint = suggestion(name, struct.positions.keys());
    throw errorAt(loc, `this ${struct.union ? 'union' : 'struct'} has no member '${name}'${hint}`);
  }
  const member = struct.members[position];
  return selectBits(base, member.type, member.offset, loc);
}
