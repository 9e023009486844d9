// The methods that only queues, dynamic arrays and associative arrays have.

import type { Expression } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { convert } from '../expressions/convert.js';
import { computed, emit, selfDetermined, type Operand } from '../expressions/operand.js';
import { binary, constant, FALSE, mux, not, plus, resize, signOf } from '../../../lnast/build.js';
import type { Code } from '../scopes/code.js';
import type { Scope } from '../scopes/scope.js';
import { assign, settle, store } from '../statements/assign.js';
import type * as ast from '../syntax/ast.js';
import { INT, isIntegral, VOID, type CollectionType } from '../types/types.js';
import { bounded, elementAt, EMPTY, operate, sizeOf, typed } from './calls.js';
import { indexArgument, keyArgument } from './elements.js';

/** The use of a method, with or without parentheses. */
export interface MethodCall extends ast.Name {
  readonly scope: Scope;
  readonly base: Operand;
  readonly args: readonly ast.Expression[];
  readonly with?: ast.Expression;
}

export function checkArguments({ name, args, loc }: MethodCall, least: number, most = least): void {
  if (args.length >= least && args.length <= most) return;
  throw errorAt(
    loc,
    `'${name}' takes ${least === most ? '' : 'at most '}${most} argument${most === 1 ? '' : 's'}`,
  );
}

/** A method that gives its array a new value, and has none itself. */
export function updating(
  { base, loc }: MethodCall,
  change: (code: Code, array: Operand) => Expression,
): Operand {
  return selfDetermined(VOID, loc, (code) => {
    const array = settle(code, base);
    store(code, array, change(code, array), { loc });
    return FALSE;
  });
}

function pop(call: MethodCall, { element }: CollectionType): Operand {
  const { base, name, loc } = call;
  checkArguments(call, 0);
  return selfDetermined(element, loc, (code) => {
    const array = settle(code, base);
    const handle = emit(code, array);
    const position = name === 'pop_front' ? 0 : typed(INT, plus(sizeOf(code, handle, loc), -1));
    const value = elementAt(code, handle, element, position, loc);
    store(code, array, operate(code, loc, 'delete', [handle, position]), { loc });
    return value;
  });
}

function insert(call: MethodCall, type: CollectionType): Operand {
  const { scope, name, args, loc } = call;
  checkArguments(call, name === 'insert' ? 2 : 1);
  const index = name === 'insert' ? scope.bind(args[0]) : undefined;
  const item = scope.bind(args[args.length - 1], type.element);
  return updating(call, (code, array) => {
    const position = index ? indexArgument(code, index) : 0;
    const value = convert(code, item, type.element);
    const handle = emit(code, array);
    const longer =
      name === 'push_back'
        ? operate(code, loc, 'push', [handle, value])
        : operate(code, loc, 'insert', [handle, position, value]);
    return bounded(code, longer, type, loc);
  });
}

function remove(call: MethodCall, type: CollectionType): Operand {
  const { scope, args, loc } = call;
  checkArguments(call, 0, type.form === 'dynamic' ? 0 : 1);
  const index = args.length > 0 ? scope.bind(args[0], type.key) : undefined;
  return updating(call, (code, array) => {
    if (type.form !== 'associative')
      return index ? operate(code, loc, 'delete', [emit(code, array), indexArgument(code, index)]) : EMPTY;
    // An empty slice keeps the array's default.
    return index
      ? operate(code, loc, 'erase', [emit(code, array), keyArgument(code, index, type)])
      : operate(code, loc, 'slice', [emit(code, array), 0, -1]);
  });
}

/** Moves a variable to a key. Gives 1, or 0 if there is no such key, or -1 if the variable is too narrow for it. */
export function traverse(
  code: Code,
  array: Operand,
  type: CollectionType,
  name: string,
  variable: Operand,
  loc: Location,
): Expression {
  const { key } = type;
  if (!key) throw errorAt(loc, 'an array with the index [*] cannot be gone through');
  const handle = emit(code, array);
  const size = sizeOf(code, handle, loc);
  let position = name === 'first' ? constant(32, 0) : plus(size, -1);
  if (name === 'next' || name === 'prev')
    position = operate(
      code,
      loc,
      name === 'next' ? 'after' : 'before',
      [handle, keyArgument(code, variable, type)],
      INT,
    );
  const isFound = binary('ult', position, size);
  const found = code.nested();
  assign(found, variable, computed(key, loc, operate(found, loc, 'key', [handle, position], key)), {
    loc,
    quiet: true,
  });
  code.when(isFound, found.body);
  return mux(
    isFound,
    constant(32, isIntegral(key) && variable.type.width < key.width ? -1 : 1),
    constant(32, 0),
  );
}

export function collectionMethod(call: MethodCall, type: CollectionType): Operand | undefined {
  const { scope, base, name, args, loc } = call;
  if (name === 'delete') return remove(call, type);
  if (name === 'size' || (name === 'num' && type.form === 'associative')) {
    checkArguments(call, 0);
    return selfDetermined(INT, loc, (code) => sizeOf(code, emit(code, base), loc));
  }
  if (type.form === 'queue' && /^pop_(front|back)$/.test(name)) return pop(call, type);
  if (type.form === 'queue' && /^(push_(front|back)|insert)$/.test(name)) return insert(call, type);
  if (type.form !== 'associative' || !/^(exists|first|last|next|prev)$/.test(name)) return undefined;
  checkArguments(call, 1);
  const index = scope.bind(args[0], type.key);
  return selfDetermined(INT, loc, (code) =>
    name === 'exists'
      ? resize(
          not(
            signOf(operate(code, loc, 'position', [emit(code, base), keyArgument(code, index, type)], INT)),
          ),
          32,
        )
      : traverse(code, base, type, name, index, loc),
  );
}
