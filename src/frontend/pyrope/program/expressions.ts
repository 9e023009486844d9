// Evaluates expressions: constants are computed, and the rest becomes logic.

import { bitLength } from '../../../support/bits.js';
import type { Expression, Field, Infix, Lambda, Of } from '../syntax/ast.js';
import { selectBits } from '../values/bits.js';
import { booleanOf, compare, conjunction, negation } from '../values/compare.js';
import { convert, flatten } from '../values/convert.js';
import { arithmetic, checkWidth, complement, greatest, literal, sized } from '../values/integers.js';
import { checkDistinct, itemsOf, joinedNames } from '../values/tuples.js';
import { arrayType, partsOf, tupleType, zeroOf } from '../values/types.js';
import {
  bulkOf,
  checkLength,
  constantOf,
  expectKind,
  Fault,
  isConstant,
  tuple,
  type Integer,
  type Tuple,
  type Type,
  type Value,
} from '../values/value.js';
import { evaluateAnnotated, evaluateSource, evaluateType, randomOf, traitsOf } from './annotations.js';
import { evaluateBlock, evaluateFor } from './sequences.js';
import { evaluateIf, evaluateLogical, evaluateMatch } from './branches.js';
import { bitsType } from './built-ins.js';
import { evaluateCall } from './calls.js';
import type { Context } from './context.js';
import { delayBy, evaluatePipeline } from './cycles.js';
import { readPlace, resolve } from './places.js';
import { isOn } from './variables.js';

function joined(a: Value, b: Value): Value {
  if (a.kind === 'string') {
    const text = a.text + expectKind(b, 'string').text;
    checkLength(text.length);
    return { ...a, text };
  }
  if (a.kind === 'type' && b.kind === 'type') {
    const [first, second] = [partsOf(a), partsOf(b)];
    return tupleType(
      [...first.items, ...second.items],
      joinedNames(first.names, first.items.length, second.names),
    );
  }
  const [first, second] = [a, b].map((part): Tuple =>
    part.kind === 'tuple' ? part : tuple(part.kind === 'range' ? itemsOf(part) : [part]),
  );
  const types = second.types
    ? first.items.map((_, at) => first.types?.[at]).concat(second.types)
    : first.types;
  return tuple(
    [...first.items, ...second.items],
    joinedNames(first.names, first.items.length, second.names),
    types,
  );
}

export function applyInfix(op: Infix, a: Value, b: Value): Value {
  return op === '++' ? joined(a, b) : arithmetic(op, expectKind(a, 'integer'), expectKind(b, 'integer'));
}

function evaluateUnary(context: Context, { op, operand }: Of<'unary'>): Value {
  if (op === 'not') return negation(context.condition(operand));
  const value = expectKind(context.value(operand), 'integer');
  return op === '~' ? complement(value) : arithmetic('-', literal(0), value);
}

function evaluateCompare(context: Context, { first, rest }: Of<'compare'>): Integer {
  let left = context.value(first);
  const tests = rest.map(({ op, operand, loc }) => {
    const [a, b] = [left, (left = context.value(operand))];
    context.progress.loc = loc;
    return compare(op, a, b);
  });
  return tests.reduce(conjunction);
}

function evaluateRange(context: Context, range: Of<'range'>): Value {
  const integer = (end: Expression): Integer => context.value(end, (value) => expectKind(value, 'integer'));
  const from = range.from ? integer(range.from) : literal(0);
  const end = range.to && integer(range.to);
  if (!end || range.op === '..=') return { kind: 'range', from, to: end };
  const past = range.op === '..+' ? arithmetic('+', from, end) : end;
  const count = range.op === '..+' && isConstant(end) ? end.min : undefined;
  return { kind: 'range', from, to: arithmetic('-', past, literal(1)), count };
}

/** A field's value and its type, of which it has at least one. */
function evaluateField(context: Context, field: Field): { readonly value?: Value; readonly type?: Type } {
  const traits = traitsOf(context, field);
  const { type, attributes } = traits;
  if (!field.value) return { value: randomOf(context, traits, field.loc), type };
  const { value, overflow = traits.overflow } = evaluateSource(context, field.value);
  if (isOn(attributes, 'comptime') && !isConstant(value)) {
    throw new Fault(`'${field.name}' is 'comptime', but this value is known only at run time`);
  }
  return { value: type ? convert(value, type, overflow) : value, type };
}

/** With only types it is a type. Its fields see those before them, and its functions all, as `self`. */
function evaluateTuple(context: Context, { fields, loc }: Of<'tuple'>): Value {
  const names = fields.some(({ name }) => name !== undefined) ? fields.map(({ name }) => name) : [];
  checkDistinct(names);
  const items: Value[] = [];
  const types: (Type | undefined)[] = [];
  return context.scoped(() => {
    const self = { name: 'self', read: (): Value => tuple([...items], names.slice(0, items.length), types) };
    if (names.length > 0)
      context.scope.bindings.set('self', { place: context.placeOf(self), loc, canHide: true });
    let isType = fields.length > 0;
    for (const field of fields) {
      const { value, type } = context.at(field.loc, () => evaluateField(context, field));
      isType &&= !value;
      types.push(type);
      items.push(value ?? (isType ? { kind: 'blank' } : zeroOf(type as Type)));
    }
    if (isType) return tupleType(types as Type[], names);
    const filled = items.map((item, at) =>
      fields[at].value || item.kind !== 'blank' ? item : zeroOf(types[at] as Type),
    );
    return tuple(filled, names, types);
  });
}

function evaluateEnum(context: Context, fields: readonly Field[]): Type {
  const members = new Map<string, bigint>();
  const codes = new Set<bigint>();
  let [code, highest] = [-1n, 1n];
  for (const { name, type, value, loc } of fields) {
    if (name === undefined || type) throw new Fault('expected the name of a member', loc);
    code = value ? context.value(value, (given) => constantOf(given, "a member's number")) : code + 1n;
    if (code < 0n) throw new Fault("a member's number may not be negative", loc);
    if (members.has(name) || codes.has(code))
      throw new Fault(`'${name}' repeats the name or number of a member`, loc);
    members.set(name, code);
    codes.add(code);
    highest = greatest(highest, code);
  }
  if (members.size === 0) throw new Fault('an enum needs a member');
  return { kind: 'type', form: 'enum', members, width: checkWidth(bitLength(highest)) };
}

function evaluateLambda(context: Context, syntax: Lambda): Value {
  if (syntax.body) return { kind: 'function', syntax, scope: context.scope };
  const [inputs, outputs] = [syntax.inputs, syntax.outputs].map((ports) =>
    ports.map(({ type, name }) => {
      if (!type)
        throw new Fault(`this function has no body, and '${name}' has no type; its '{' must be on this line`);
      return evaluateType(context, type);
    }),
  );
  return {
    kind: 'type',
    form: 'lambda',
    isProc: syntax.isProc,
    inputs,
    outputs,
    ...bulkOf([...inputs, ...outputs]),
  };
}

function evaluateProbe(context: Context, { base, op }: Of<'probe'>): Value {
  const { holder, steps, unit } = resolve(context, base);
  if (!holder.probe || steps.length > 0 || unit !== context.unit) {
    throw new Fault(`'${op}' applies only to one fluid port of this stage`);
  }
  return booleanOf(holder.probe(op));
}

export function evaluate(context: Context, expression: Expression): Value {
  switch (expression.kind) {
    case 'number': {
      const { value, width, signed } = expression;
      return literal(value, width === undefined ? undefined : sized(width, signed));
    }
    case 'string':
      return expression;
    case 'blank':
      return { kind: 'blank' };
    case 'name':
    case 'member':
    case 'index':
      return readPlace(context, resolve(context, expression));
    case 'bits': {
      const whole = context.value(expression.base, flatten);
      return selectBits(
        whole,
        expression.pieces.map((piece) => context.value(piece)),
        expression.mode,
      );
    }
    case 'unary':
      return evaluateUnary(context, expression);
    case 'infix':
      return expression.rest.reduce((left, { op, operand, loc }) => {
        const right = context.value(operand);
        context.progress.loc = loc;
        return applyInfix(op, left, right);
      }, context.value(expression.first));
    case 'compare':
      return evaluateCompare(context, expression);
    case 'logical':
      return evaluateLogical(context, expression.op, expression.operands);
    case 'range':
      return evaluateRange(context, expression);
    case 'tuple':
      return evaluateTuple(context, expression);
    case 'delay':
      return delayBy(context, context.value(expression.base), expression.cycles, expression.base);
    case 'probe':
      return evaluateProbe(context, expression);
    case 'annotated':
      return evaluateAnnotated(context, expression);
    case 'call':
      return evaluateCall(context, expression);
    case 'bitsType':
      return context.value(expression.width, bitsType);
    case 'arrayType':
      return arrayType(evaluateType(context, expression.element));
    case 'enum':
      return evaluateEnum(context, expression.members);
    case 'lambda':
      return evaluateLambda(context, expression);
    case 'block':
      return evaluateBlock(context, expression);
    case 'pipeline':
      return evaluatePipeline(context, expression);
    case 'if':
      return evaluateIf(context, expression);
    case 'match':
      return evaluateMatch(context, expression);
    case 'for':
      return evaluateFor(context, expression);
  }
}
