// The built-in methods of enums, strings and arrays.

import { SIGNATURES } from '../../../../runtime/tasks/signatures.js';
import type { Expression } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { collectionMethod, type MethodCall } from '../collections/methods.js';
import { searchMethod } from '../collections/searches.js';
import { binary, constant, equals, FALSE, lookUp, mux, plus, valueOf } from '../../../lnast/build.js';
import type { Code } from '../scopes/code.js';
import { STEPS } from '../scopes/effort.js';
import { store } from '../statements/assign.js';
import {
  INT,
  isUnpackedArray,
  lengthOf,
  spell,
  STRING,
  valueTypeOf,
  vector,
  VOID,
  type EnumType,
} from '../types/types.js';
import { convert } from './convert.js';
import { computed, emit, selfDetermined, type Operand } from './operand.js';
import { callFunction, resultType, stringOf, textArgument, type CallArgument } from './strings.js';

/** `results[i]` if the value is the enum's member number `i`, or else `otherwise`. */
function byMember(
  value: Expression,
  type: EnumType,
  results: readonly Expression[],
  otherwise: Expression,
): Expression {
  return [...type.values.values()].reduceRight(
    (rest, member, at) => mux(equals(value, member), results[at], rest),
    otherwise,
  );
}

export function enumName(code: Code, operand: Operand, type: EnumType): Expression {
  code.effort.spend(STEPS.word * type.values.size);
  const value = emit(code, operand);
  const names = [...type.values].map(([name, member]) =>
    value.op === 'const' && value.value !== member ? '' : name,
  );
  return byMember(
    value,
    type,
    names.map((name) => stringOf(code, name, operand.loc)),
    constant(STRING.width, 0),
  );
}

function enumMethod(
  base: Operand,
  type: EnumType,
  name: string,
  args: readonly Operand[],
  loc: Location,
): Operand | undefined {
  const members = [...type.values.values()].map((value) => constant(type.width, value));
  const count = constant(32, members.length);
  if (name === 'first' || name === 'last')
    return computed(type, loc, members[name === 'first' ? 0 : members.length - 1]);
  if (name === 'num') return computed(INT, loc, count);
  if (name === 'name') return selfDetermined(STRING, loc, (code) => enumName(code, base, type));
  if (name !== 'next' && name !== 'prev') return undefined;
  return selfDetermined(type, loc, (code) => {
    const steps = binary(
      'urem',
      args.length > 0 ? convert(code, args[0], vector(32)) : constant(32, 1),
      count,
    );
    const forward = name === 'next' ? steps : binary('sub', count, steps);
    const known = valueOf(forward);
    const value = emit(code, base);
    code.effort.spend(STEPS.word * members.length, loc);
    if (known !== undefined) {
      const results = members.map((_, at) => members[(at + Number(known)) % members.length]);
      return byMember(value, type, results, constant(type.width, 0));
    }
    const positions = members.map((_, at) => binary('urem', plus(forward, at), count));
    return lookUp(byMember(value, type, positions, count), members);
  });
}

const STRING_METHOD = /^(len|getc|putc|toupper|tolower|i?compare|substr|ato\w+|\w+toa)$/;

function stringMethod(
  base: Operand,
  name: string,
  args: readonly Operand[],
  loc: Location,
): Operand | undefined {
  const operation = `string.${name}`;
  const parameters = STRING_METHOD.test(name) ? SIGNATURES.get(operation)?.parameters : undefined;
  if (!parameters) return undefined;
  const operands = name.endsWith('toa') ? args : [base, ...args];
  if (operands.length !== parameters.length)
    throw errorAt(loc, `'${name}' takes ${parameters.length - operands.length + args.length} arguments`);
  const call = (code: Code): Expression => {
    const passed = operands.map((operand, at): CallArgument =>
      parameters[at] === 'text'
        ? textArgument(code, operand)
        : { kind: 'value', value: emit(code, operand), type: valueTypeOf(operand.type) },
    );
    return callFunction(code, operation, passed, loc);
  };
  if (name !== 'putc' && !name.endsWith('toa'))
    return selfDetermined(resultType(operation) ?? STRING, loc, call);
  return selfDetermined(VOID, loc, (code) => {
    store(code, base, call(code), { loc });
    return FALSE;
  });
}

export function bindMethod(call: MethodCall): Operand {
  const { scope, base, name, loc } = call;
  const { type } = base;
  const args = (): Operand[] => call.args.map((arg) => scope.bind(arg));
  if (name === 'index' && base.index) return base.index;
  let result = type.kind === 'collection' || isUnpackedArray(type) ? searchMethod(call, type) : undefined;
  if (result) return result;
  if (call.with) throw errorAt(call.with.loc, `'${name}' takes no 'with' clause`);
  if (type.kind === 'enum') result = enumMethod(base, type, name, args(), loc);
  else if (type.kind === 'string') result = stringMethod(base, name, args(), loc);
  else if (type.kind === 'collection') result = collectionMethod(call, type);
  else if (isUnpackedArray(type) && name === 'size')
    result = computed(INT, loc, constant(32, lengthOf(type.bounds)));
  if (!result)
    throw errorAt(loc, `'${name}' is not a member or a supported method of the type ${spell(type)}`);
  return result;
}
