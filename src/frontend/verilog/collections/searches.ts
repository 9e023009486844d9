// The methods that search, order or reduce any unpacked array, with or without a `with` clause.

import type { BinaryOp } from '../../../lgraph/ops.js';
import type { Expression } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import { truthOf } from '../expressions/convert.js';
import { computed, emit, integral, selfDetermined, type Operand } from '../expressions/operand.js';
import { binary, constant, real, realConstant, ref, split } from '../../../lnast/build.js';
import type { Code } from '../scopes/code.js';
import { STEPS } from '../scopes/effort.js';
import {
  isIntegral,
  isReal,
  lengthOf,
  queueOf,
  spell,
  type ArrayType,
  type CollectionType,
} from '../types/types.js';
import {
  eachElement,
  firstValue,
  gather,
  handleOf,
  indexTypeOf,
  operate,
  typed,
  valueFrom,
} from './calls.js';
import { checkArguments, updating, type MethodCall } from './methods.js';

type AnyArray = ArrayType | CollectionType;

/** The `with` clause for one element, or else the element. */
function clause(call: MethodCall, item: Operand): Operand {
  checkArguments(call, 0, call.with ? 1 : 0);
  if (!call.with) return item;
  const iterator = call.args.at(0);
  if (iterator && iterator.kind !== 'identifier')
    throw errorAt(iterator.loc, 'expected a name for the element');
  const inner = call.scope.extend();
  inner.define(iterator?.name ?? 'item', { kind: 'value', operand: item });
  return inner.bind(call.with);
}

function indexOf(item: Operand): Operand {
  return item.index ?? item;
}

/** The elements or their indexes, each with the key by which `sort` and `unique` compare it. */
function keyed(
  code: Code,
  call: MethodCall,
  type: AnyArray,
  keyOf = (item: Operand): Operand => clause(call, item),
): Expression {
  const { base, name, loc } = call;
  return gather(code, (update) =>
    eachElement(code, base, type, (body, item) => {
      const key = keyOf(item);
      if (!isIntegral(key.type) && !isReal(key.type) && key.type.kind !== 'string')
        throw errorAt(key.loc, `'${name}' cannot compare values of type ${spell(key.type)}`);
      const value = emit(body, name.endsWith('_index') ? indexOf(item) : item);
      update(body, (handle) => operate(body, loc, 'push', [handle, value, typed(key.type, emit(body, key))]));
    }),
  );
}

function find(code: Code, call: MethodCall, type: AnyArray): Expression {
  const { base, name, loc } = call;
  if (!call.with) throw errorAt(loc, `'${name}' needs a 'with' clause`);
  const all = gather(code, (update) =>
    eachElement(code, base, type, (body, item) => {
      const found = body.nested();
      update(found, (handle) =>
        operate(found, loc, 'push', [handle, emit(found, name.endsWith('_index') ? indexOf(item) : item)]),
      );
      body.when(truthOf(body, clause(call, item)), found.body);
    }),
  );
  if (!/first|last/.test(name)) return all;
  return operate(code, loc, 'slice', [
    name.includes('last') ? operate(code, loc, 'reverse', [all]) : all,
    0,
    0,
  ]);
}

function locate(call: MethodCall, type: AnyArray): Operand {
  const { name, loc } = call;
  return selfDetermined(queueOf(name.endsWith('_index') ? indexTypeOf(type) : type.element), loc, (code) => {
    if (name.startsWith('find')) return find(code, call, type);
    if (name.startsWith('unique')) return operate(code, loc, 'unique', [keyed(code, call, type)]);
    return operate(code, loc, 'slice', [
      operate(code, loc, 'sort', [keyed(code, call, type), name === 'min' ? 1 : -1]),
      0,
      0,
    ]);
  });
}

function order(call: MethodCall, type: AnyArray): Operand {
  const { scope, name, loc } = call;
  if (type.kind === 'collection' && type.form === 'associative')
    throw errorAt(loc, `an associative array has no '${name}'`);
  if (call.with && !name.endsWith('sort')) throw errorAt(call.with.loc, `'${name}' takes no 'with' clause`);
  const random = (): Operand => scope.bind({ kind: 'systemCall', name: '$urandom', args: [], loc });
  return updating(call, (code, base) => {
    const ordered =
      name === 'reverse'
        ? operate(code, loc, 'reverse', [handleOf(code, base)])
        : operate(code, loc, 'sort', [
            keyed(code, { ...call, base }, type, name === 'shuffle' ? random : undefined),
            name === 'rsort' ? -1 : 1,
          ]);
    return valueFrom(code, ordered, type, loc);
  });
}

/** Each with the value that it starts from. */
const REDUCTIONS = new Map<string, readonly [BinaryOp, number]>([
  ['sum', ['add', 0]],
  ['product', ['mul', 1]],
  ['and', ['and', -1]],
  ['or', ['or', 0]],
  ['xor', ['xor', 0]],
]);

function reduce(call: MethodCall, type: AnyArray, [op, start]: readonly [BinaryOp, number]): Operand {
  const { base, loc } = call;
  const { element } = type;
  const key = indexTypeOf(type);
  const sample = clause(call, {
    ...computed(element, loc, firstValue(element)),
    index: computed(key, loc, firstValue(key)),
  });
  const realOp = isReal(sample.type) && (op === 'add' || op === 'mul') ? op : undefined;
  const result = realOp ? sample.type : integral(sample).type;
  const combine = (a: Expression, b: Expression): Expression =>
    realOp ? real(realOp, [a, b]) : binary(op, a, b);
  return selfDetermined(result, loc, (code) => {
    // A fixed array needs no runtime, so that its reductions are plain logic.
    if (type.kind === 'array') {
      const { left, right } = type.bounds;
      code.effort.spend(STEPS.word * lengthOf(type.bounds), loc);
      return split(emit(code, base), element.width)
        .reverse()
        .map((value, at) => ({
          ...computed(element, loc, value),
          index: computed(key, loc, constant(32, left + Math.sign(right - left) * at)),
        }))
        .map((item) => emit(code, clause(call, item)))
        .reduce(combine);
    }
    const total = code.temporary('total', result);
    code.set(total, realOp ? realConstant(start) : constant(result.width, start));
    eachElement(code, base, type, (body, item) =>
      body.set(total, combine(ref(total), emit(body, clause(call, item)))),
    );
    return ref(total);
  });
}

export function searchMethod(call: MethodCall, type: AnyArray): Operand | undefined {
  const { name } = call;
  const reduction = REDUCTIONS.get(name);
  if (reduction) return reduce(call, type, reduction);
  if (/^((find(_first|_last)?|unique)(_index)?|min|max)$/.test(name)) return locate(call, type);
  return /^(r?sort|reverse|shuffle)$/.test(name) ? order(call, type) : undefined;
}
