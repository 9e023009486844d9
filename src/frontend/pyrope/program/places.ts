// Finds, reads and writes variables, registers and ports, and their fields, elements and bits.

import { suggestion } from '../../../support/diagnostics.js';
import type { Expression, Of } from '../syntax/ast.js';
import { replaceBits, selectBits } from '../values/bits.js';
import { chooseBy, zeroLike } from '../values/choice.js';
import { compare } from '../values/compare.js';
import { convert, flatten } from '../values/convert.js';
import { itemOf, lengthOf, withItem } from '../values/edits.js';
import { literal, wrap } from '../values/integers.js';
import { checkIndex, itemAt, itemsOf, joinedNames, positionOf } from '../values/tuples.js';
import { arrayType, isScalar, memberOf, zeroOf } from '../values/types.js';
import {
  expectKind,
  Fault,
  isConstant,
  mapIntegers,
  mismatch,
  stepText,
  tuple,
  type Integer,
  type Tuple,
  type Type,
  type Value,
} from '../values/value.js';
import { BUILT_IN_NAMES, builtInType } from './built-ins.js';
import type { Context } from './context.js';
import type { Place, Step } from './scope.js';
import { fixedPlace } from './variables.js';

/** From a variable to a part of it. A `ref` to a part of a `ref` has the steps of both. */
const MAX_STEPS = 200;

function lookUp(context: Context, { name, loc }: Of<'name'>): Place {
  const binding = context.scope.find(name);
  if (binding) return binding.place;
  const type = builtInType(name);
  if (type) return fixedPlace(context, name, type);
  if (BUILT_IN_NAMES.includes(name)) throw new Fault(`'${name}' is built in, and can only be called`, loc);
  const hint = suggestion(name, [...context.scope.names(), ...BUILT_IN_NAMES]);
  throw new Fault(`'${name}' is not declared${hint}`, loc);
}

function extended(place: Place, step: Step): Place {
  const { holder, steps } = place;
  if (steps.length === MAX_STEPS)
    throw new Fault(`this part of '${holder.name}' is nested more than ${MAX_STEPS} deep`);
  if (steps.length > 0 || !holder.element || step.kind !== 'index' || step.index.kind !== 'integer') {
    return { ...place, steps: [...steps, step] };
  }
  return { ...place, holder: holder.element(step.index) };
}

function baseOf(context: Context, { base }: { readonly base: Expression }): Place {
  return context.at(base.loc, () => resolve(context, base));
}

/** Evaluates the indexes of an expression, but does not read it. Any other value is a place that is only read. */
export function resolve(context: Context, expression: Expression): Place {
  switch (expression.kind) {
    case 'name':
      return lookUp(context, expression);
    case 'member':
      return extended(baseOf(context, expression), { kind: 'field', name: expression.name });
    case 'index': {
      const base = baseOf(context, expression);
      const index = context.value(expression.index);
      return context.at(expression.loc, () => extended(base, { kind: 'index', index }));
    }
    case 'bits':
      if (expression.mode !== 'zext') break;
      return extended(baseOf(context, expression), {
        kind: 'bits',
        selectors: expression.pieces.map((piece) => context.value(piece)),
      });
    default:
  }
  return fixedPlace(context, 'this value', context.value(expression));
}

/** The field's name or the constant index, if the step is one of these. */
function keyOf(step: Step): string | bigint | undefined {
  if (step.kind === 'field') return step.name;
  return step.kind === 'index' && step.index.kind === 'integer' && isConstant(step.index)
    ? step.index.min
    : undefined;
}

export function pathOfPlace({ steps }: Place): string {
  return steps.map((step) => stepText(keyOf(step) ?? '?')).join('');
}

function selectorsOf(step: Step): readonly Value[] {
  if (step.kind === 'field') throw new Fault(`an integer has no field '${step.name}'`);
  return step.kind === 'bits' ? step.selectors : [step.index];
}

function selectItems(whole: Tuple, index: Value): Value {
  if (index.kind === 'string') return whole.items[positionOf(whole.names, index.text)];
  if (index.kind !== 'range') return itemAt(whole, expectKind(index, 'integer'));
  const indexes = itemsOf({ ...index, to: index.to ?? literal(whole.items.length - 1) });
  return tuple(indexes.map((at) => itemAt(whole, at as Integer)));
}

function select(value: Value, step: Step): Value {
  if (value.kind === 'integer' || step.kind === 'bits') return selectBits(flatten(value), selectorsOf(step));
  if (step.kind === 'field') {
    if (value.kind === 'type' && value.form === 'enum') return memberOf(value, step.name);
    if (value.kind !== 'tuple') throw mismatch(`a tuple with a field '${step.name}'`, value);
    return itemOf(value, positionOf(value.names, step.name));
  }
  if (value.kind === 'type') return arrayType(value, step.index);
  return selectItems(value.kind === 'tuple' ? value : tuple(itemsOf(value)), step.index);
}

function checkOwner(context: Context, { unit, holder }: Place, what: string): void {
  if (unit !== context.unit)
    throw new Fault(`'${holder.name}' belongs to the code around this block, and ${what}`);
}

export function readPlace(context: Context, place: Place): Value {
  const { holder, steps } = place;
  const { netlist, flow, progress } = context;
  if (holder.probe || holder.element) checkOwner(context, place, 'cannot be read here');
  let value = holder.read();
  let { label } = holder;
  let at = 0;
  for (let key; at < steps.length && value.kind === 'tuple' && (key = keyOf(steps[at])) !== undefined; at++) {
    value = select(value, steps[at]);
    label &&= label + stepText(key);
  }
  if (place.isDebug) context.unit.isTainted = true;
  if (!isConstant(value)) {
    checkOwner(context, place, 'is not a constant');
    value = mapIntegers(value, (leaf, path) => {
      const shape = { signed: leaf.min < 0n, loc: progress.loc };
      const node = label === undefined ? leaf.node : netlist.named(leaf.node, label + path, shape);
      return flow.narrowed(node === leaf.node ? leaf : { ...leaf, node });
    });
  }
  return steps.slice(at).reduce(select, value);
}

function typeOfPart(type: Type | undefined, key: string | bigint | undefined): Type | undefined {
  if (type?.form === 'array') return type.element;
  if (type?.form !== 'tuple' || key === undefined) return undefined;
  return type.items[typeof key === 'string' ? type.names.indexOf(key) : Number(key)];
}

/** The declared type, if there is one. */
export function typeOfPlace({ holder, steps }: Place): Type | undefined {
  const isItem = (step: Step): boolean =>
    step.kind === 'field' || (step.kind === 'index' && step.index.kind === 'integer');
  return steps.reduce(
    (type, step) => (isItem(step) ? typeOfPart(type, keyOf(step)) : undefined),
    holder.type,
  );
}

/** Gives the new value of a part from its old one and its type. */
type Change = (old: Value | undefined, type: Type | undefined) => Value;

function changeBits(old: Value, type: Type | undefined, step: Step, change: Change): Value {
  const isFixed = type !== undefined && isScalar(type);
  const whole = isFixed ? wrap(expectKind(old, 'integer'), type) : expectKind(old, 'integer');
  const selectors = selectorsOf(step);
  return replaceBits(whole, selectors, flatten(change(selectBits(whole, selectors), undefined)), isFixed);
}

function changeItem(
  old: Tuple,
  type: Type | undefined,
  step: Step & { kind: 'field' | 'index' },
  change: Change,
): Value {
  const { names, types } = old;
  const length = lengthOf(old);
  const changed = (at: number): Value => change(itemOf(old, at), typeOfPart(type, BigInt(at)) ?? types?.[at]);
  const canGrow = !type || (type.form === 'array' && !type.length && step.kind === 'index');
  const key = keyOf(step);
  if (key === undefined) {
    const index = expectKind((step as Step & { kind: 'index' }).index, 'integer');
    const hit = (at: number): Integer => compare('==', index, literal(at));
    return tuple(
      old.items.map((item, at) => chooseBy(hit(at).node, changed(at), item)),
      names,
      types,
    );
  }
  if (canGrow && (typeof key === 'string' ? !names.includes(key) : key === BigInt(length))) {
    const longer = typeof key === 'string' ? joinedNames(names, length, [key]) : names;
    return withItem(old, length, changed(length), longer);
  }
  const position = typeof key === 'string' ? positionOf(names, key) : checkIndex(key, length);
  return withItem(old, position, changed(position));
}

function changePart(step: Step, change: Change): Change {
  return (old, type) => {
    const whole = old ?? (type ? zeroOf(type) : step.kind === 'bits' ? literal(0) : tuple([]));
    if (whole.kind !== 'tuple' || step.kind === 'bits') return changeBits(whole, type, step, change);
    return changeItem(whole, type, step, change);
  };
}

export function writePlace(
  context: Context,
  place: Place,
  value: Value,
  overflow = place.holder.overflow,
): void {
  const { holder, steps } = place;
  if (!holder.write)
    throw new Fault(`${holder.name === 'this value' ? holder.name : `'${holder.name}'`} cannot be assigned`);
  checkOwner(context, place, 'cannot be assigned here');
  if (!place.isDebug && (context.unit.isTainted || context.setting.isDebug)) {
    throw new Fault(`'${holder.name}' is not 'debug', so it cannot take a value that depends on one that is`);
  }
  const replace: Change = (old, type) => {
    if (type) return convert(value, type, overflow);
    if (value.kind !== 'blank') return value;
    return old ? zeroLike(old) : literal(0);
  };
  const old = steps.length > 0 || value.kind === 'blank' ? holder.current?.() : undefined;
  const result = steps.reduceRight((change, step) => changePart(step, change), replace)(old, holder.type);
  holder.write(result);
}
