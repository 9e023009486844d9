// Splits Pyrope text into tokens, and reads its literals.

import { errorAt } from '../../../support/diagnostics.js';
import { LIMITS } from '../../../support/limits.js';
import type { Location, SourceFile } from '../../../support/source.js';
import type { Of } from './ast.js';

export interface Token {
  /** Reserved words are symbols. A `step` is `++` or `--` at the end of a statement. */
  readonly kind: 'name' | 'number' | 'string' | 'symbol' | 'step' | 'end';
  readonly text: string;
  readonly loc: Location;
  readonly startsLine: boolean;
  readonly followsSpace: boolean;
}

const RESERVED: ReadonlySet<string> = new Set(
  'and as elif else enum false for fun if in let match not or proc ref ret return true try unique var while _'.split(
    ' ',
  ),
);

const SPACE = /[ \t\r\f\n]+|(?:\/\/|#(?=\s|$))[^\n]*/y;
const STEP = /(?:\+\+|--)(?=[ \t]*(?:[\n;}]|\/\/|#\s|$))/y;
const PATTERNS = [
  ['symbol', /@(?:sext|zext|[|&^+])?\[/y],
  ['name', /@?[A-Za-z_]\w*/y],
  ['number', /\d\w*/y],
  ['symbol', /\.\.[<=+]?|(?:<<|>>|\+\+)=?|#[[>]|=#|->|::|&&|\|\||[-+*/%&|^<>=!]=?|[~?:;,.(){}[\]]/y],
] as const;

function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0];
}

function quoted(loc: Location): string {
  const { text } = loc.file;
  const quote = text[loc.offset];
  for (let at = loc.offset + 1; at < text.length && text[at] !== '\n'; at++) {
    if (text[at] === quote) return text.slice(loc.offset, at + 1);
    if (text[at] === '\\' && quote === '"' && text[at + 1] !== '\n') at++;
  }
  throw errorAt(loc, 'this string does not end on its line');
}

function scan(loc: Location, followsSpace: boolean): [Token['kind'], string] {
  const { file, offset } = loc;
  const first = file.text[offset];
  if (first === '"' || first === "'") return ['string', quoted(loc)];
  if (file.text.startsWith('/*', offset)) throw errorAt(loc, "there are no block comments; use '//'");
  const step = followsSpace ? undefined : matchAt(STEP, file.text, offset);
  if (step) return ['step', step];
  for (const [kind, pattern] of PATTERNS) {
    const text = matchAt(pattern, file.text, offset);
    if (text) return [RESERVED.has(text) ? 'symbol' : kind, text];
  }
  if (first === '#') throw errorAt(loc, "a comment needs a space after its '#'");
  const code = file.text.codePointAt(offset) as number;
  const shown = /[!-~]/.test(first) ? `'${first}'` : `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  throw errorAt(loc, `unexpected character ${shown}`);
}

export function tokenize(file: SourceFile): Token[] {
  const tokens: Token[] = [];
  let offset = 0;
  for (;;) {
    const start = offset;
    let startsLine = offset === 0;
    for (let gap; (gap = matchAt(SPACE, file.text, offset)); offset += gap.length) {
      startsLine ||= gap.includes('\n');
    }
    const loc = { file, offset };
    const followsSpace = offset > start;
    if (offset === file.text.length) {
      tokens.push({ kind: 'end', text: '', loc, startsLine: true, followsSpace: true });
      return tokens;
    }
    const [kind, text] = scan(loc, followsSpace);
    tokens.push({ kind, text, loc, startsLine, followsSpace });
    offset += text.length;
  }
}

const MAX_DIGITS = LIMITS.width / 4;
const RADIX_BITS: Readonly<Record<string, number>> = { b: 1, o: 3, x: 4 };

export function numberOf({ text, loc }: Token): Of<'number'> {
  const digits = text.replaceAll('_', '');
  if (digits.length > MAX_DIGITS) throw errorAt(loc, `this number has more than ${MAX_DIGITS} digits`);
  const decimal = /^(\d+)([KMGT]?)$/.exec(digits);
  if (decimal) {
    const shift = decimal[2] ? 10 * ('KMGT'.indexOf(decimal[2]) + 1) : 0;
    return { kind: 'number', value: BigInt(decimal[1]) << BigInt(shift), loc };
  }
  const based = /^0(s?)(b[01]+|o[0-7]+|x[\da-f]+)$/.exec(digits.toLowerCase());
  if (!based) throw errorAt(loc, `'${text}' is not a number`);
  const width = (based[2].length - 1) * RADIX_BITS[based[2][0]];
  const bits = BigInt(`0${based[2]}`);
  const signed = based[1] === 's';
  return { kind: 'number', value: signed ? BigInt.asIntN(width, bits) : bits, width, signed, loc };
}

const ESCAPES = new Map(
  Object.entries({ n: '\n', t: '\t', r: '\r', 0: '\0', '\\': '\\', '"': '"', "'": "'" }),
);

/** A string holds one byte a character, as all text in a running design does. */
export function stringOf({ text, loc }: Token): string {
  const bytes = Buffer.from(text.slice(1, -1)).toString('latin1');
  if (text[0] === "'") return bytes;
  return bytes.replace(/\\(x[\da-fA-F]{2}|.)/g, (whole, code: string) => {
    const meaning = code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : ESCAPES.get(code);
    if (meaning === undefined) throw errorAt(loc, `unknown escape '${whole}' in this string`);
    return meaning;
  });
}
