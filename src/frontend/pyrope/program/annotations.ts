// Types and attributes: set on the left of `=`, and checked or read in an expression.

import type { Location } from '../../../support/source.js';
import { constant } from '../../../lnast/build.js';
import { randomValue, randomWord } from '../logic/state.js';
import type { Annotation, Attribute, Expression, Of } from '../syntax/ast.js';
import { compare, conjunction } from '../values/compare.js';
import { convert, type Overflow } from '../values/convert.js';
import { lengthOf } from '../values/edits.js';
import { BOOLEAN, intervalOf, literal } from '../values/integers.js';
import { itemsOf } from '../values/tuples.js';
import { isScalar, isSized, partsOf, typeOf, widthOfType } from '../values/types.js';
import { expectKind, Fault, isConstant, type Integer, type Type, type Value } from '../values/value.js';
import type { Context } from './context.js';
import { pathOfPlace, readPlace, resolve, typeOfPlace } from './places.js';
import type { Place } from './scope.js';
import { isOn, type Traits } from './variables.js';

const MEASURES = ['bits', 'min', 'max', 'size'];

/** A value, and what it says to do if it does not fit where it goes. */
export interface Source {
  readonly value: Value;
  readonly overflow?: Overflow;
}

export function evaluateType(context: Context, expression: Expression): Type {
  return context.value(expression, (value) => expectKind(value, 'type'));
}

function overflowOf(attributes: ReadonlyMap<string, Value>): Overflow | undefined {
  const [first, second] = (['wrap', 'saturate'] as const).filter((name) => isOn(attributes, name));
  if (second) throw new Fault("'wrap' and 'saturate' exclude each other");
  return first;
}

function settingOf(context: Context, { name, test, loc }: Attribute): Value {
  if (MEASURES.includes(name)) throw new Fault(`attribute '${name}' can only be read`, loc);
  if (!test) return literal(1, BOOLEAN);
  if (test.op !== '=') throw new Fault(`an attribute is set with '=', not '${test.op}'`, loc);
  const { operand } = test;
  const isNewInput =
    (name === 'clock' || name === 'reset') && operand.kind === 'name' && !context.scope.find(operand.name);
  return isNewInput ? { kind: 'string', text: operand.name } : context.value(operand);
}

export function traitsOf(context: Context, { type, attributes }: Annotation): Traits {
  const values = new Map(attributes.map((attribute) => [attribute.name, settingOf(context, attribute)]));
  return { type: type && evaluateType(context, type), overflow: overflowOf(values), attributes: values };
}

/** The value of a declaration that has none but is `rand`. */
export function randomOf(context: Context, { type, attributes }: Traits, loc: Location): Value | undefined {
  if (!isOn(attributes, 'rand')) return undefined;
  if (!type) throw new Fault("a 'rand' value needs a type", loc);
  if (isOn(attributes, 'comptime'))
    return randomValue(type, () => constant(32, context.progress.randomWord()));
  if (context.setting.isStatic)
    throw new Fault("outside a function or stage, a 'rand' value must be 'comptime'", loc);
  return randomValue(type, () => randomWord(context, loc));
}

export function evaluateSource(context: Context, expression: Expression): Source {
  const isOverflow = ({ name, test }: Attribute): boolean =>
    !test && (name === 'wrap' || name === 'saturate');
  if (expression.kind !== 'annotated' || expression.type || !expression.attributes.some(isOverflow)) {
    return { value: context.value(expression) };
  }
  const { overflow } = traitsOf(context, { attributes: expression.attributes.filter(isOverflow) });
  return {
    value: context.value({
      ...expression,
      attributes: expression.attributes.filter((other) => !isOverflow(other)),
    }),
    overflow,
  };
}

/** Tells a width, bound or length, if it can without reading a port. */
export function measure(context: Context, place: Place, name: string): Integer {
  const declared = typeOfPlace(place);
  if (name === 'size' && place.steps.length === 0 && place.holder.length) return literal(place.holder.length);
  const value = declared && isSized(declared) ? declared : readPlace(context, place);
  if (name === 'bits') return literal(widthOfType(value.kind === 'type' ? value : typeOf(value)));
  if (name === 'size') {
    if (value.kind === 'string') return literal(value.text.length);
    if (value.kind === 'tuple') return literal(lengthOf(value));
    if (value.kind !== 'type') return literal(itemsOf(value).length);
    return literal(value.form === 'enum' ? value.members.size : partsOf(value).items.length);
  }
  const { min, max } =
    value.kind === 'type' && isScalar(value) ? intervalOf(value) : expectKind(value, 'integer');
  return literal(name === 'min' ? min : max);
}

function attributeOf(context: Context, place: Place, name: string): Value {
  if (MEASURES.includes(name)) return measure(context, place, name);
  if (name === 'comptime') return literal(Number(isConstant(readPlace(context, place))), BOOLEAN);
  return place.attributes.get(pathOfPlace(place) + name) ?? literal(0, BOOLEAN);
}

function outcomeOf(context: Context, place: Place, { name, test }: Attribute): Integer {
  const value = attributeOf(context, place, name);
  if (!test) return compare('!=', value, literal(0));
  return compare(test.op === '=' ? '==' : test.op, value, context.value(test.operand));
}

function isPlace(expression: Expression): boolean {
  return expression.kind === 'name' || expression.kind === 'member' || expression.kind === 'index';
}

/** Whether the checks of an annotation hold, if it is only checks. */
export function checksOf(context: Context, expression: Expression): Integer | undefined {
  if (expression.kind !== 'annotated' || expression.type || !expression.attributes.some(({ test }) => test))
    return undefined;
  const place = resolve(context, expression.base);
  return expression.attributes.map((attribute) => outcomeOf(context, place, attribute)).reduce(conjunction);
}

export function evaluateAnnotated(context: Context, { base, type, attributes }: Of<'annotated'>): Value {
  const place = resolve(context, base);
  const [first] = attributes;
  const marksOverflow = ({ name }: Attribute): boolean => name === 'wrap' || name === 'saturate';
  if (!type && attributes.length === 1 && !first.test) {
    if (marksOverflow(first)) {
      throw new Fault(
        `'${first.name}' needs a type here; put it on the whole right side, or write 'x:u8:[${first.name}]'`,
      );
    }
    if (isPlace(base) || MEASURES.includes(first.name) || first.name === 'comptime') {
      return attributeOf(context, place, first.name);
    }
  }
  for (const attribute of attributes) {
    if ((!attribute.test && attribute.name !== 'comptime') || outcomeOf(context, place, attribute).min === 1n)
      continue;
    throw new Fault(`the check of attribute '${attribute.name}' fails`, attribute.loc);
  }
  const value = readPlace(context, place);
  const { overflow = 'check' } = traitsOf(context, { attributes: attributes.filter(marksOverflow) });
  return type ? convert(value, evaluateType(context, type), overflow) : value;
}
