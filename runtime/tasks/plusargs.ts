// The functions that read `+name=value` arguments.

import type { Call, Datum, TaskTable } from './call.js';
import { decodeUtf8, encodeUtf8, parseDigits, parseReal } from './conversions.js';

const VALID: Readonly<Record<string, RegExp>> = {
  b: /^[-+]?[01xz_]*$/i,
  o: /^[-+]?[0-7xz_]*$/i,
  d: /^[-+]?[\d_]*$|^[xz]_*$/i,
  h: /^[-+]?[\da-fxz_]*$/i,
};
const VALID_REAL = /^$|^[-+]?(\d[\d_]*(\.[\d_]*)?|\.\d+)(e[-+]?\d+)?$/i;

/** What follows `prefix` in the first plusarg that starts with it. */
function find(call: Call, prefix: string): string | undefined {
  const match = call.context.host.plusargs.map(encodeUtf8).find((plusarg) => plusarg.startsWith(prefix));
  return match?.slice(prefix.length);
}

function convert(call: Call, text: string, letter: string): Datum {
  if (letter === 's') return text;
  const digits = VALID[letter];
  const valid = (digits ?? VALID_REAL).test(text);
  if (!valid) call.warn(`'${decodeUtf8(text)}' is not a valid value for '%${letter}'`);
  if (!digits) return parseReal(text);
  return valid ? parseDigits(text, letter) : 0;
}

function readValue(call: Call): number {
  const format = /^((?:[^%]|%%)*)%\d*(?:\.\d+)?([bodhxefgs])$/i.exec(call.string(0));
  if (!format) throw call.error(`'${call.path(0)}' must end with its only format, as in "name=%d"`);
  const text = find(call, format[1].replaceAll('%%', '%'));
  if (text === undefined) return 0;
  call.store(call.variable(1), convert(call, text, format[2].toLowerCase().replace('x', 'h')));
  return 1;
}

export const PLUSARG_TASKS: TaskTable = {
  $test$plusargs: (call) => () => Number(find(call, call.string(0)) !== undefined),
  $value$plusargs: (call) => () => readValue(call),
};
