// The ways to write a collection down: patterns, concatenations, slices and `new`.

import type { Expression } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import { integerOf } from '../expressions/constants.js';
import { convert } from '../expressions/convert.js';
import { checkWhole, selfDetermined, type Operand } from '../expressions/operand.js';
import { concat } from '../../../lnast/build.js';
import type { Code } from '../scopes/code.js';
import type { Scope } from '../scopes/scope.js';
import type * as ast from '../syntax/ast.js';
import {
  arrayOf,
  equivalent,
  isSequence,
  queueOf,
  spell,
  type CollectionType,
  type Type,
} from '../types/types.js';
import { bounded, EMPTY, firstValue, operate } from './calls.js';
import { indexArgument, keyArgument } from './elements.js';

function bindKeyed(scope: Scope, { items, loc }: ast.Pattern, type: CollectionType): Operand {
  const pairs = items.map(({ key, value }) => {
    if (!key || type.form !== 'associative')
      throw errorAt(
        value.loc,
        `an item of a pattern of type ${spell(type)} ${key ? 'cannot have' : 'needs'} a key`,
      );
    return {
      key: key === 'default' ? undefined : scope.bind(key, type.key),
      value: scope.bind(value, type.element),
    };
  });
  return selfDetermined(type, loc, (code) =>
    pairs.reduce((handle: Expression, { key, value }) => {
      const bits = convert(code, value, type.element);
      return key
        ? operate(code, loc, 'put', [handle, keyArgument(code, key, type), bits])
        : operate(code, loc, 'default', [handle, bits]);
    }, EMPTY),
  );
}

export function bindCollectionPattern(scope: Scope, pattern: ast.Pattern, type: CollectionType): Operand {
  const { items, count, loc } = pattern;
  if (type.form === 'associative' || items[0]?.key) return bindKeyed(scope, pattern, type);
  const { element } = type;
  const values = items.map(({ value }) => scope.bind(value, element));
  const total = values.length * (count ? integerOf(scope, count) : 1);
  if (total > 0) checkWhole(arrayOf(element, { left: 1, right: total }, false), loc);
  return selfDetermined(type, loc, (code) => {
    if (total <= 0) return EMPTY;
    code.effort.spend(total, loc);
    const parts = Array.from({ length: total }, (_, at) =>
      convert(code, values[at % values.length], element),
    );
    return bounded(
      code,
      operate(code, loc, 'unpack', [EMPTY, concat(parts.reverse()), element.width, total]),
      type,
      loc,
    );
  });
}

/** Each part is an element, or an array of them. */
export function joinCollection(
  scope: Scope,
  { parts, loc }: ast.Concatenation,
  type: CollectionType,
): Operand {
  if (type.form === 'associative' && parts.length > 0)
    throw errorAt(loc, "an associative array takes a pattern, '{key: value}, and no concatenation");
  const { element } = type;
  const operands = parts.map((part) =>
    part.kind === 'concat' && part.parts.length === 0 && !isSequence(element)
      ? scope.bind(part, type)
      : scope.bind(part, element),
  );
  const append = (code: Code, handle: Expression, part: Operand): Expression =>
    isSequence(part.type) && !equivalent(part.type, element)
      ? operate(code, loc, 'join', [handle, convert(code, part, queueOf(element))])
      : operate(code, loc, 'push', [handle, convert(code, part, element)]);
  return selfDetermined(type, loc, (code) =>
    bounded(
      code,
      operands.reduce((handle: Expression, part) => append(code, handle, part), EMPTY),
      type,
      loc,
    ),
  );
}

export function bindNew(scope: Scope, { size, from, loc }: ast.NewArray, type: Type | undefined): Operand {
  if (type?.kind !== 'collection' || type.form !== 'dynamic')
    throw errorAt(loc, "'new[]' can only be assigned to a dynamic array");
  const [length, old] = [scope.bind(size), from && scope.bind(from, type)];
  return selfDetermined(type, loc, (code) =>
    operate(code, loc, 'resize', [
      old ? convert(code, old, type) : EMPTY,
      indexArgument(code, length),
      firstValue(type.element),
    ]),
  );
}
