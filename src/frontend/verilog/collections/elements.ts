// The elements and slices of a collection. They have no storage of their own: a write makes a new collection.

import type { Expression } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { convert, whole } from '../expressions/convert.js';
import { combine } from '../expressions/operators.js';
import { computed, emit, integral, selfDetermined, type Operand } from '../expressions/operand.js';
import type { CallArgument } from '../expressions/strings.js';
import { constant, plus } from '../../../lnast/build.js';
import { rearranged } from '../expressions/unknowns.js';
import type { Code } from '../scopes/code.js';
import type { Scope } from '../scopes/scope.js';
import { declareLocal, operandOf } from '../scopes/signals.js';
import { assign, settle, store } from '../statements/assign.js';
import type * as ast from '../syntax/ast.js';
import { INT, queueOf, vector, type CollectionType } from '../types/types.js';
import { bounded, elementAt, operate, sizeOf, typed } from './calls.js';

export function indexArgument(code: Code, index: Operand): CallArgument {
  const number = whole(index);
  return typed(number.type, code.hold(emit(code, number)));
}

/** Under `[*]` a key is unsigned, and as wide as it is written. */
export function keyArgument(code: Code, index: Operand, { key }: CollectionType): CallArgument {
  const type = key ?? vector(integral(index).type.width);
  return typed(type, code.hold(convert(code, index, type)));
}

/** Binds an index of a collection. In that of a queue, `$` is the last index. */
export function bindIndex(scope: Scope, base: Operand, type: CollectionType, index: ast.Expression): Operand {
  if (type.form !== 'queue') return scope.bind(index, type.key);
  const inner = scope.extend();
  inner.define('$', {
    kind: 'value',
    operand: selfDetermined(INT, base.loc, (code) => plus(sizeOf(code, emit(code, base), base.loc), -1)),
  });
  return inner.bind(index);
}

export function selectEntry(base: Operand, type: CollectionType, index: Operand, loc: Location): Operand {
  const { element, form } = type;
  const argument = (code: Code): CallArgument =>
    form === 'associative' ? keyArgument(code, index, type) : indexArgument(code, index);
  const read = (code: Code, array: Operand, at: CallArgument): Expression => {
    const handle = emit(code, array);
    return elementAt(
      code,
      handle,
      element,
      form === 'associative' ? typed(INT, operate(code, loc, 'position', [handle, at], INT)) : at,
      loc,
    );
  };
  const settled = (outer: Code): Operand => {
    const [array, at] = [settle(outer, base), argument(outer)];
    const operation = form === 'associative' ? 'put' : form === 'queue' ? 'setOrPush' : 'set';
    return {
      ...selfDetermined(element, loc, (code) => read(code, array, at)),
      store: (code, value, write) =>
        write(array, bounded(code, operate(code, loc, operation, [emit(code, array), at, value]), type, loc)),
    };
  };
  return withSettled(
    selfDetermined(element, loc, (code) => read(code, base, argument(code))),
    settled,
  );
}

function withSettled(operand: Operand, settled: (code: Code) => Operand): Operand {
  return {
    ...operand,
    settle: settled,
    store: (code, value, write) => {
      const held = code.hold(value);
      write(settled(code), held);
    },
  };
}

/** A member or a select of something. If that is an element, it is written by way of a copy of the element. */
export function selectWithin(scope: Scope, base: Operand, select: (base: Operand) => Operand): Operand {
  const selected = rearranged([base], ([whole]) => select(whole));
  if (!base.settle || selected.store) return selected;
  const { type, loc } = selected;
  return withSettled(selected, (outer) => {
    const element = settle(outer, base);
    const copy = operandOf(
      declareLocal(outer, scope.extend(), { name: '$element', loc, type: base.type }, 'automatic', true),
      loc,
    );
    const refresh = (code: Code): void => assign(code, copy, element, { loc, quiet: true });
    const part = settle(outer, select(copy));
    return {
      ...selfDetermined(type, loc, (code) => {
        refresh(code);
        return code.hold(emit(code, part));
      }),
      store: (code, value, write) => {
        refresh(code);
        store(code, part, value, { loc });
        write(element, emit(code, copy));
      },
    };
  });
}

export function sliceCollection(
  scope: Scope,
  base: Operand,
  type: CollectionType,
  { mode, left, right, loc }: ast.Slice,
): Operand {
  if (type.form === 'associative') throw errorAt(loc, 'an associative array has no slices');
  const [start, other] = [left, right].map((bound) => bindIndex(scope, base, type, bound));
  return selfDetermined(queueOf(type.element), loc, (code) => {
    const near = computed(INT, loc, code.hold(convert(code, start, INT)));
    const span = combine('-', other, computed(INT, loc, constant(32, 1)), loc);
    const far = mode === ':' ? other : combine(mode === '+:' ? '+' : '-', near, span, loc);
    const [first, last] = (mode === '-:' ? [far, near] : [near, far]).map((bound) =>
      typed(INT, convert(code, bound, INT)),
    );
    return operate(code, loc, 'slice', [emit(code, base), first, last]);
  });
}
