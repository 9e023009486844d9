// The operators and methods of `string`.

import type { Call, Datum, Task, TaskTable } from './call.js';
import { parseDigits, parseReal } from './conversions.js';
import { formatReal } from './format-real.js';

function method(apply: (text: string, call: Call) => Datum): Task {
  return (call) => () => apply(call.string(0), call);
}

function concat(call: Call): string {
  const parts = call.operands.map((operand) => call.text(operand));
  call.checkLength(parts.reduce((length, part) => length + part.length, 0));
  return parts.join('');
}

function repeat(text: string, call: Call): string {
  const count = Math.max(call.int(1), 0);
  call.checkLength(text.length * count);
  return text.repeat(count);
}

function putc(text: string, call: Call): string {
  const [index, code] = [call.int(1), call.int(2) & 255];
  if (index < 0 || index >= text.length || code === 0) return text;
  return text.slice(0, index) + String.fromCharCode(code) + text.slice(index + 1);
}

function substr(text: string, call: Call): string {
  const [first, last] = [call.int(1), call.int(2)];
  return first < 0 || last < first || last >= text.length ? '' : text.slice(first, last + 1);
}

const compare = (a: string, b: string): number => Number(a > b) - Number(a < b);

// Only ASCII letters change case: other bytes may be parts of UTF-8 characters.
const lower = (text: string): string => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
const upper = (text: string): string => text.replace(/[a-z]+/g, (letters) => letters.toUpperCase());

function parser(digits: RegExp, letter: string): Task {
  return method((text) => parseDigits(digits.exec(text)?.[0] ?? '', letter));
}

function printer(radix: number): Task {
  return (call) => () => (radix === 10 ? call.int(0) : call.int(0) >>> 0).toString(radix);
}

export const STRING_TASKS: TaskTable = {
  'string.from': method((text) => text),
  'string.bits': method((text) => text),
  'string.concat': (call) => () => concat(call),
  'string.repeat': method(repeat),
  'string.compare': method((text, call) => compare(text, call.string(1))),
  'string.icompare': method((text, call) => compare(lower(text), lower(call.string(1)))),
  'string.len': method((text) => text.length),
  'string.getc': method((text, call) => text.charCodeAt(call.int(1)) || 0),
  'string.putc': method(putc),
  'string.substr': method(substr),
  'string.toupper': method(upper),
  'string.tolower': method(lower),
  'string.atoi': parser(/^[-+]?[\d_]+/, 'd'),
  'string.atohex': parser(/^[\da-f_]+/i, 'h'),
  'string.atooct': parser(/^[0-7_]+/, 'o'),
  'string.atobin': parser(/^[01_]+/, 'b'),
  'string.atoreal': method(parseReal),
  'string.itoa': printer(10),
  'string.hextoa': printer(16),
  'string.octtoa': printer(8),
  'string.bintoa': printer(2),
  'string.realtoa': (call) => () => formatReal(call.real(call.operands[0]), 'g'),
};
