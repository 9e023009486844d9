// The parts of printing that depend on types and scopes, which the runtime does not know.

import { pairFormats } from '../../../../runtime/tasks/format-syntax.js';
import type { Signature } from '../../../../runtime/tasks/signatures.js';
import type { Expression } from '../../../lnast/tree.js';
import { eachElement, gather, operate, typed } from '../collections/calls.js';
import { enumName } from '../expressions/methods.js';
import { computed, emit, selfDetermined, type Operand } from '../expressions/operand.js';
import { selectBits } from '../expressions/selects.js';
import { callFunction, joinStrings, type CallArgument } from '../expressions/strings.js';
import { mux, nonZero } from '../../../lnast/build.js';
import type { Code } from '../scopes/code.js';
import type { Scope } from '../scopes/scope.js';
import type * as ast from '../syntax/ast.js';
import { isIntegral, isUnpackedArray, STRING, unpack, type Type } from '../types/types.js';

const text = (literal: string): CallArgument => ({ kind: 'text', text: literal });

/** Whether the runtime could not print it as `%p` should. */
function needsNames(type: Type): boolean {
  const { word, dimensions } = unpack(type);
  if (word.kind === 'enum' || word.kind === 'struct' || word.kind === 'collection') return true;
  return dimensions.length > 0 && (word.signed || !isIntegral(word));
}

/** A string with the value as an assignment pattern. */
function patternOf(code: Code, operand: Operand): Expression {
  const { type, loc } = operand;
  const string = (inner: Code, part: Operand): CallArgument => typed(STRING, patternOf(inner, part));
  const braced = (parts: CallArgument[]): Expression =>
    joinStrings(code, [text("'{"), ...parts, text('}')], loc);
  if (type.kind === 'collection' || isUnpackedArray(type)) {
    const items = gather(code, (update) =>
      eachElement(code, operand, type, (body, item) => {
        const key =
          type.kind === 'collection' && type.form === 'associative' && item.index
            ? [string(body, item.index), text(':')]
            : [];
        update(body, (handle) =>
          operate(body, loc, 'push', [handle, joinStrings(body, [...key, string(body, item)], loc)]),
        );
      }),
    );
    return braced([typed(STRING, operate(code, loc, 'list', [items], STRING))]);
  }
  const value = code.hold(emit(code, operand));
  const held = computed(type, loc, value);
  if (type.kind === 'struct') {
    const members = type.union ? type.members.slice(0, 1) : type.members;
    return braced(
      members.flatMap((member, at) => [
        text(`${at > 0 ? ', ' : ''}${member.name}:`),
        string(code, selectBits(held, member.type, member.offset, loc)),
      ]),
    );
  }
  const plain = callFunction(code, '$sformatf', [text('%p'), typed(type, value)], loc);
  if (type.kind !== 'enum') return plain;
  const name = enumName(code, held, type);
  return mux(nonZero(name), name, plain);
}

/** An argument of a call, or what stands in for it. */
export type Printed = ast.Expression | Operand | undefined;

/** Turns a `%p` that needs names into a `%s`, and gives a bare `$realtime` the digits of its scope's precision. */
export function prepareFormats(
  scope: Scope,
  { args }: ast.SystemCall,
  { format }: Signature,
): readonly Printed[] {
  const isSpecial = (arg: ast.Expression | undefined): boolean =>
    arg?.kind === 'string'
      ? /%[-\d]*p/i.test(arg.value)
      : arg?.kind === 'systemCall' && arg.name === '$realtime';
  if (!format || format.style === 'scan' || !args.some(isSpecial)) return args;
  const slots = args.map((arg, at) =>
    arg?.kind === 'string'
      ? ({ kind: 'text', text: arg.value, at } as const)
      : ({ kind: 'value', at } as const),
  );
  if (format.style === 'first' && slots[format.from]?.kind !== 'text') return args;
  const conversions = pairFormats(slots.slice(format.from), format.style).pieces.filter(
    (piece) => typeof piece !== 'string',
  );
  const prepared: Printed[][] = args.map((arg) => [arg]);
  const taken = new Set<number>();
  const letters: string[] = [];
  for (const { conversion, argument } of conversions) {
    const source = argument && args[argument.at];
    if (argument) taken.add(argument.at);
    if (conversion.letter === 'p') letters.push('p');
    if (!source) continue;
    const { loc } = source;
    if (
      conversion.letter === '' &&
      format.style === 'each' &&
      source.kind === 'systemCall' &&
      isSpecial(source)
    ) {
      const { unit, precision } = scope.home.timescale;
      prepared[argument.at].unshift({ kind: 'string', value: `%0.${unit - precision}f`, loc });
    }
    const operand = conversion.letter === 'p' ? scope.bind(source) : undefined;
    if (!operand || !needsNames(operand.type)) continue;
    letters[letters.length - 1] = 's';
    prepared[argument.at] = [selfDetermined(STRING, loc, (code) => patternOf(code, operand))];
  }
  args.forEach((arg, at) => {
    if (arg?.kind !== 'string' || at < format.from || taken.has(at)) return;
    const value = arg.value.replace(/(%[-+\d.]*)([^])/g, (all, flags: string, letter: string) =>
      /p/i.test(letter) ? flags + (letters.shift() ?? letter) : all,
    );
    prepared[at] = [{ ...arg, value }];
  });
  return prepared.flat();
}
