// Checks what a testbench passes to the public API. Scripts run with no type check, and an option that is
// misspelt must not be passed over.

import { errorAt, suggestion } from './diagnostics.js';

const KINDS = {
  string: ['a string', (value: unknown): boolean => typeof value === 'string'],
  number: ['a number', (value: unknown): boolean => typeof value === 'number' && !Number.isNaN(value)],
  bigint: ['a bigint', (value: unknown): boolean => typeof value === 'bigint'],
  boolean: ['a boolean', (value: unknown): boolean => typeof value === 'boolean'],
  function: ['a function', (value: unknown): boolean => typeof value === 'function'],
  list: ['a list', Array.isArray],
  strings: [
    'a list of strings',
    (value: unknown): boolean => Array.isArray(value) && value.every((item) => typeof item === 'string'),
  ],
  object: [
    'an object',
    (value: unknown): boolean =>
      typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Map),
  ],
} as const;

type Kind = keyof typeof KINDS;

/** What each option may be. The type checker holds the table to the interface. */
export type OptionKinds<Options> = { readonly [Name in keyof Options]-?: readonly Kind[] };

function describe(value: unknown): string {
  if (typeof value === 'string') return `the string '${value}'`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Promise) return "a promise; is an 'await' missing?";
  return Array.isArray(value) ? 'this list' : value instanceof Map ? 'a Map' : 'an object';
}

/** `what` starts the message: "the path of saveCheckpoint". */
export function wrongKind(what: string, value: unknown, wanted: string): Error {
  return errorAt(undefined, `${what} must be ${wanted}, not ${describe(value)}`);
}

export function checkKind(what: string, value: unknown, ...kinds: readonly Kind[]): void {
  if (kinds.some((kind) => KINDS[kind][1](value))) return;
  throw wrongKind(what, value, kinds.map((kind) => KINDS[kind][0]).join(' or '));
}

/** `call` is the name of the function. An option that is `undefined` counts as absent. */
export function checkOptions<Options>(call: string, given: Options, kinds: OptionKinds<Options>): void {
  checkKind(`the options of ${call}`, given, 'object');
  for (const name in given) {
    if (!Object.hasOwn(kinds, name)) {
      const known = Object.keys(kinds);
      const hint = suggestion(name, known) || `; it has ${known.join(', ')}`;
      throw errorAt(undefined, `${call} has no option '${name}'${hint}`);
    }
    if (given[name] !== undefined) checkKind(`the option '${name}' of ${call}`, given[name], ...kinds[name]);
  }
}
