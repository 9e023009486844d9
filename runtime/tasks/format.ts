// Turns the arguments of a `$display` into a function that gives its text. Padding follows Icarus Verilog.

import type { MemoryOperand, Operand } from '../task-interface.js';
import { isOfType, type Call } from './call.js';
import { encodeUtf8, textFromBits } from './conversions.js';
import { formatReal, withPoint } from './format-real.js';
import { pairFormats, PLAIN, type Conversion } from './format-syntax.js';

export type Printer = () => string;

/** Prints one operand. */
type Field = (call: Call, operand: Operand, conversion: Conversion) => Printer;

/** What a conversion prints for an argument left out. */
const SPACE: Operand = { kind: 'text', text: ' ' };

function justify(text: string, { left }: Conversion, width = 0, fill = ' '): string {
  return left ? text.padEnd(width) : text.padStart(width, fill);
}

/** Zeros go between the sign and the digits. */
function justifyNumber(number: string, conversion: Conversion, width = 0): string {
  const text = conversion.plus && !number.startsWith('-') ? `+${number}` : number;
  if (!conversion.zero || conversion.left) return justify(text, conversion, width);
  return /^[-+]/.test(text) ? text[0] + text.slice(1).padStart(width - 1, '0') : text.padStart(width, '0');
}

/** The bits that a field has room for: none for a real or a string, whose size varies. */
function widthOf(operand: Operand): number {
  if (operand.kind === 'text') return Math.max(operand.text.length, 1) * 8;
  return operand.kind === 'value' && operand.type !== 'real' && operand.type !== 'string' ? operand.width : 0;
}

function bitsOf(call: Call, operand: Operand): bigint {
  const value = call.integer(operand);
  return value < 0n ? BigInt.asUintN(widthOf(operand) || 64, value) : value;
}

const decimal: Field = (call, operand, conversion) => {
  const sign = Number(isOfType(operand, 'signed'));
  const width = conversion.width ?? Math.ceil((widthOf(operand) - sign) * Math.log10(2)) + sign;
  if (!isOfType(operand, 'real'))
    return () => justifyNumber(String(call.integer(operand)), conversion, width);
  return () => {
    const real = call.real(operand);
    const text = Number.isFinite(real) ? String(call.integer(operand)) : formatReal(real, 'f');
    return justifyNumber(text, conversion, width);
  };
};

function powerOfTwo(bitsPerDigit: number): Field {
  return (call, operand, conversion) => {
    const { zero, left, width } = conversion;
    const digits = zero && (left || width === 0) ? 0 : Math.ceil(widthOf(operand) / bitsPerDigit);
    return () => {
      const text = bitsOf(call, operand).toString(1 << bitsPerDigit);
      return justify(text.padStart(digits, '0'), conversion, width, zero ? '0' : ' ');
    };
  };
}

const character: Field = (call, operand, conversion) => () => {
  const text = String.fromCharCode(Number(call.integer(operand) & 255n));
  return justify(text, conversion, conversion.width, conversion.zero ? '0' : ' ');
};

const string: Field = (call, operand, conversion) => {
  if (isOfType(operand, 'string')) return () => justify(call.text(operand), conversion, conversion.width);
  const width = conversion.width ?? Math.ceil(widthOf(operand) / 8);
  return () => justify(textFromBits(bitsOf(call, operand)).replaceAll('\0', ' '), conversion, width);
};

const real: Field = (call, operand, conversion) => () => {
  const value = call.real(operand);
  const text = formatReal(value, conversion.letter || '#g', conversion.precision);
  const padding = Number.isFinite(value) ? conversion : { ...conversion, zero: false };
  return justifyNumber(conversion.upper ? text.toUpperCase() : text, padding, conversion.width);
};

/** `value * 10 ** shift`, cut off after `decimals` places. */
function shiftedInteger(value: bigint, shift: number, decimals: number): string {
  if (value < 0n) return `-${shiftedInteger(-value, shift, decimals)}`;
  const scale = 10n ** BigInt(Math.abs(shift + decimals));
  return withPoint(String(shift + decimals < 0 ? value / scale : value * scale), decimals);
}

export function shiftedReal(value: number, shift: number): number {
  return shift < 0 ? value / 10 ** -shift : value * 10 ** shift;
}

const time: Field = (call, operand, conversion) => () => {
  const { unit, precision, suffix, width } = call.context.state.timeFormat;
  const shift = call.site.timeUnit - unit;
  const decimals = conversion.precision ?? precision;
  const number = isOfType(operand, 'real')
    ? formatReal(shiftedReal(call.real(operand), shift), 'f', decimals)
    : shiftedInteger(call.integer(operand), shift, decimals);
  return justifyNumber(number + suffix, conversion, conversion.width ?? width);
};

const strength: Field = (call, operand, conversion) => () => {
  call.warn("'%v' shows every value as strong");
  const bits = [...bitsOf(call, operand).toString(2).padStart(widthOf(operand), '0')];
  return justify(bits.map((bit) => `St${bit}`).join('_'), conversion, conversion.width);
};

/** Little-endian words of 32 bits. With `%z`, each is followed by a word that marks its x and z bits. */
const unformatted: Field = (call, operand, conversion) => () => {
  const stride = conversion.letter === 'z' ? 8 : 4;
  const bytes = Buffer.alloc(Math.ceil((widthOf(operand) || 64) / 32) * stride);
  let bits = bitsOf(call, operand);
  for (let at = 0; at < bytes.length; at += stride, bits >>= 32n) {
    bytes.writeUInt32LE(Number(BigInt.asUintN(32, bits)), at);
  }
  return bytes.toString('latin1');
};

/** The elements from `first` on in the dimensions from `level` down, each from its left bound. */
function arrayPattern(memory: MemoryOperand, level: number, first: number, words: number): string {
  if (level === memory.dimensions.length) return String(memory.read(first));
  const { left, right } = memory.dimensions[level];
  const length = Math.abs(left - right) + 1;
  const stride = words / length;
  const items = Array.from({ length }, (_, at) =>
    arrayPattern(memory, level + 1, first + at * stride, stride),
  );
  return `'{${(left > right ? items.reverse() : items).join(', ')}}`;
}

const pattern: Field = (call, operand, conversion) => {
  if (operand.kind === 'memory') {
    call.checkLength(operand.depth * Math.ceil(operand.width * Math.log10(2) + ', '.length));
    return () => arrayPattern(operand, 0, 0, operand.depth);
  }
  if (operand.kind === 'text' || isOfType(operand, 'string')) return () => `"${call.text(operand)}"`;
  if (isOfType(operand, 'real')) return real(call, operand, { ...conversion, letter: 'g' });
  return decimal(call, operand, { ...conversion, width: conversion.width ?? 0 });
};

const scope: Field = (call, _, conversion) => {
  const text = justify(encodeUtf8(call.site.scope), conversion, conversion.width);
  return () => text;
};

const library: Field = (call) => () => {
  call.warn("there are no libraries for '%l' to name");
  return '<%l>';
};

const FIELDS: Readonly<Record<string, Field>> = {
  b: powerOfTwo(1),
  o: powerOfTwo(3),
  h: powerOfTwo(4),
  d: decimal,
  c: character,
  s: string,
  e: real,
  f: real,
  g: real,
  t: time,
  v: strength,
  u: unformatted,
  z: unformatted,
  p: pattern,
  m: scope,
  l: library,
};

function fieldFor(conversion: Conversion, operand: Operand, radix: string): Field {
  if (conversion !== PLAIN) return FIELDS[conversion.letter];
  if (operand.kind === 'text' || isOfType(operand, 'string')) return string;
  return isOfType(operand, 'real') ? real : FIELDS[radix];
}

/** `radix` is the letter for arguments that no format takes. */
export function compileFormat(
  call: Call,
  operands: readonly Operand[],
  style: 'each' | 'first',
  radix = 'd',
): Printer {
  const { pieces, fault } = pairFormats(operands, style);
  if (fault) throw call.error(fault);
  const parts = pieces.map((piece): string | Printer => {
    if (typeof piece === 'string') return piece;
    const { conversion, argument = SPACE } = piece;
    const operand = argument.kind === 'empty' ? SPACE : argument;
    return fieldFor(conversion, operand, radix)(call, operand, conversion);
  });
  return () => {
    let text = '';
    for (const part of parts) {
      text += typeof part === 'string' ? part : part();
      call.checkLength(text.length);
    }
    return text;
  };
}
