// Strings. A value is a handle into the simulation's table, and operations on it are calls.

import { SIGNATURES } from '../../../../runtime/tasks/signatures.js';
import type { Call, Expression } from '../../../lnast/tree.js';
import type { Location } from '../../../support/source.js';
import { constant, ref, valueOf } from '../../../lnast/build.js';
import { Code } from '../scopes/code.js';
import { REAL, STRING, valueTypeOf, vector, type Type } from '../types/types.js';
import { emit, integral, type Operand } from './operand.js';

export type CallArgument = Call['args'][number];

/** The handles whose text is known during elaboration. */
const texts = new WeakMap<Expression, string>();

export function textToBits(text: string): Expression {
  return constant(8 * Math.max(text.length, 1), BigInt(`0x0${Buffer.from(text, 'latin1').toString('hex')}`));
}

function bitsToText(bits: bigint): string {
  const digits = bits.toString(16);
  return Buffer.from(digits.length % 2 ? `0${digits}` : digits, 'hex')
    .toString('latin1')
    .replaceAll('\0', '');
}

export function resultType(name: string): Type | undefined {
  const result = SIGNATURES.get(name)?.result;
  if (!result || result.width === 'any') return undefined;
  if (result.type === 'string') return STRING;
  return result.type === 'real' ? REAL : vector(result.width, result.type === 'signed');
}

/** Calls a function of the runtime that does not care where it is called from. */
export function callFunction(
  code: Code,
  name: string,
  args: readonly CallArgument[],
  loc: Location,
  type = resultType(name) ?? STRING,
): Expression {
  const place = code.temporary(name.replace('.', '$'), type, loc);
  const result = { place, type: valueTypeOf(type) };
  code.push({ kind: 'call', call: { name, args, result, scope: '', timeUnit: 0, loc }, loc });
  return ref(place);
}

/** Calls a function of a literal just once, before time 0. That keeps the call out of clocked blocks. */
export function callOnce(code: Code, name: string, text: string, loc: Location): Expression {
  const { unit } = code;
  const args = [{ kind: 'text', text } as const];
  if (!code.live) return callFunction(code, name, args, loc);
  const variable = unit.sharedVariable(`${name} ${text}`, () => {
    const setup = Code.start(code);
    const hint = `${name}$${text.slice(0, 24)}`.replace(/[^\w$]/g, '_');
    const kept = unit.hidden(hint, resultType(name) ?? STRING, 'variable', loc);
    setup.set(kept, callFunction(setup, name, args, loc));
    unit.preamble.push(...setup.body);
    return kept;
  });
  return ref(variable);
}

export function stringOf(code: Code, text: string, loc: Location): Expression {
  if (text === '' || code.evaluated) return constant(STRING.width, code.design.constantTasks.handleOf(text));
  const handle = callOnce(code, 'string.from', text, loc);
  texts.set(handle, text);
  return handle;
}

export function knownText(code: Code, handle: Expression): string | undefined {
  return handle.op === 'const' ? code.design.constantTasks.textOf(handle.value) : texts.get(handle);
}

export function handleArgument(code: Code, handle: Expression): CallArgument {
  const text = knownText(code, handle);
  return text === undefined ? { kind: 'value', value: handle, type: 'string' } : { kind: 'text', text };
}

/** A string, literal or vector where the runtime wants text. */
export function textArgument(code: Code, operand: Operand): CallArgument {
  if (operand.literal !== undefined) return { kind: 'text', text: operand.literal };
  if (operand.type.kind === 'string') return handleArgument(code, emit(code, operand));
  const value = emit(code, integral(operand));
  const bits = valueOf(value);
  return bits === undefined
    ? { kind: 'value', value, type: 'unsigned' }
    : { kind: 'text', text: bitsToText(bits) };
}

export function joinStrings(code: Code, parts: readonly CallArgument[], loc: Location): Expression {
  if (!parts.every((part) => part.kind === 'text')) return callFunction(code, 'string.concat', parts, loc);
  return stringOf(code, parts.map((part) => part.text.replaceAll('\0', '')).join(''), loc);
}

export function toString(code: Code, operand: Operand): Expression {
  if (operand.type.kind === 'string') return emit(code, operand);
  return joinStrings(code, [textArgument(code, operand)], operand.loc);
}

export function stringToBits(code: Code, operand: Operand, width: number): Expression {
  const arg = textArgument(code, operand);
  if (arg.kind === 'text') return constant(width, valueOf(textToBits(arg.text)) ?? 0n);
  return callFunction(code, 'string.bits', [arg], operand.loc, vector(width));
}
