// The values of number, time and string tokens.

import { bitLength, ones, truncate } from '../../../../support/bits.js';
import { errorAt } from '../../../../support/diagnostics.js';
import { LIMITS } from '../../../../support/limits.js';
import type { Location } from '../../../../support/source.js';
import type { NumberLiteral, RealLiteral, StringLiteral, TimeLiteral } from '../ast.js';
import { TIME_UNITS } from '../settings.js';
import type { Parser } from './parser.js';

const INTEGER_WIDTH = 32;

const BASES = {
  b: { name: 'binary', prefix: '0b', bits: 1, top: '1', wrong: /[^01xz?]/ },
  o: { name: 'octal', prefix: '0o', bits: 3, top: '7', wrong: /[^0-7xz?]/ },
  d: { name: 'decimal', prefix: '', bits: 1, top: '1', wrong: /(?!^[xz?]$)\D/ },
  h: { name: 'hexadecimal', prefix: '0x', bits: 4, top: 'f', wrong: /[^\da-fxz?]/ },
} as const;

const ESCAPES: Readonly<Record<string, string>> = {
  n: '\n',
  t: '\t',
  r: '\r',
  v: '\v',
  f: '\f',
  a: '\x07',
  '\n': '',
};

const withoutSeparators = (text: string): string => text.replaceAll('_', '');

function checkWidth(width: number, loc: Location): number {
  if (width === 0) throw errorAt(loc, 'a number cannot have a width of 0');
  if (width > LIMITS.width) throw errorAt(loc, `this number is wider than the limit of ${LIMITS.width} bits`);
  return width;
}

export function plainInteger(text: string, loc: Location): NumberLiteral {
  const digits = withoutSeparators(text);
  checkWidth(digits.length, loc);
  const value = BigInt(digits);
  const width = checkWidth(Math.max(INTEGER_WIDTH, bitLength(value) + 1), loc);
  return {
    kind: 'number',
    loc,
    width,
    sized: false,
    signed: true,
    based: false,
    value,
    xMask: 0n,
    zMask: 0n,
  };
}

/** An integer, with or without a size and a base. */
export function parseNumber(p: Parser): NumberLiteral {
  const loc = p.loc();
  if (p.at('#integer') && p.peek(1) !== '#based') return plainInteger(p.next(), loc);
  const size = p.at('#integer') ? checkWidth(Number(withoutSeparators(p.next())), loc) : undefined;
  const text = p.next().toLowerCase();
  const signed = text[1] === 's';
  const base = BASES[text[signed ? 2 : 1] as keyof typeof BASES];
  const digits = withoutSeparators(text.slice(signed ? 3 : 2).trimStart());
  if (digits === '') throw errorAt(loc, `syntax error: this ${base.name} number has no digits`);
  const wrong = base.wrong.exec(digits);
  if (wrong) throw errorAt(loc, `syntax error: '${wrong[0]}' is not allowed in this ${base.name} number`);
  checkWidth(digits.length, loc);

  const read = (written: string): bigint => BigInt(base.prefix + written);
  const value = read(digits.replace(/[xz?]/g, '0'));
  const maskOf = (unknown: RegExp): bigint =>
    unknown.test(digits) ? read(digits.replace(/./g, (digit) => (unknown.test(digit) ? base.top : '0'))) : 0n;
  const [x, z] = [maskOf(/x/), maskOf(/[z?]/)];
  const width = size ?? checkWidth(Math.max(INTEGER_WIDTH, bitLength(value | x | z)), loc);
  if (bitLength(value) > width)
    p.warnings.push({ loc, message: `this number does not fit in its ${width} bits` });
  // A leading x or z fills the bits above the digits.
  const written = BigInt(digits.length * base.bits);
  const extended = (mask: bigint): bigint =>
    truncate(mask >> (written - 1n) ? mask | (ones(width) << written) : mask, width);
  return {
    kind: 'number',
    loc,
    width,
    sized: size !== undefined,
    signed,
    based: true,
    value: truncate(value, width),
    xMask: extended(x),
    zMask: extended(z),
  };
}

export function parseReal(p: Parser): RealLiteral {
  return { kind: 'real', loc: p.loc(), value: Number(withoutSeparators(p.next())) };
}

export function parseTime(p: Parser): TimeLiteral {
  const loc = p.loc();
  const text = withoutSeparators(p.next());
  return { kind: 'time', loc, value: parseFloat(text), exponent: TIME_UNITS[text.replace(/[\d.]/g, '')] };
}

export function parseString(p: Parser): StringLiteral {
  const loc = p.loc();
  const bytes = Buffer.from(p.next().slice(1, -1)).toString('latin1');
  const value = bytes.replace(
    /\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|([^]))/g,
    (_escape, octal: string | undefined, hex: string, other: string | undefined) => {
      if (other !== undefined) return ESCAPES[other] ?? other;
      return String.fromCharCode((octal ? parseInt(octal, 8) : parseInt(hex, 16)) & 0xff);
    },
  );
  return { kind: 'string', loc, value };
}
