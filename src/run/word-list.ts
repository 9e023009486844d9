// Splits a `-f` list or a regression list into words, as Verilator reads the former.

import { errorAt, readSource } from '../support/diagnostics.js';
import type { Location } from '../support/source.js';

/** An argument, and its place if it comes from a list. */
export interface Word {
  readonly text: string;
  readonly loc?: Location;
}

export const MAX_WORDS = 1_000_000;

/** A comment starts only where a word could: `a//b` is a path. */
const GAP = /\s+|\\\n|\/\/.*|#.*|\/\*[^]*?\*\//y;
/** Elsewhere a single quote is part of a number, such as `8'hff`. */
const QUOTED_WORD = /'([^'\n]*)'(?!\S)/y;
const PIECE = /"[^"\n]*"|\\.|[^\s"\\]+/y;
const SPECIAL = /\\([\s"\\$#'])|"|\$(?:\{(\w+)\}|\((\w+)\)|([A-Za-z_]\w*))/g;

/** Drops quotes and escapes, and substitutes environment variables. */
function spell(word: string, loc: Location): string {
  return word.replace(SPECIAL, (part, escaped?: string, ...names: (string | undefined)[]) => {
    if (part === '"') return '';
    if (escaped !== undefined) return escaped;
    const name = names[0] ?? names[1] ?? names[2] ?? '';
    const value = process.env[name];
    if (typeof value !== 'string') throw errorAt(loc, `the environment variable '${name}' is not set`);
    return value;
  });
}

/** `from` is the place that names the list. */
export function readWordList(path: string, from: Location | undefined): Word[] {
  const file = readSource(path, from);
  const { text } = file;
  let offset = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = offset;
    const match = pattern.exec(text);
    if (match) offset = pattern.lastIndex;
    return match;
  };
  const takeWord = (loc: Location): string => {
    if (text.startsWith('/*', offset)) throw errorAt(loc, 'this comment does not end');
    const quoted = take(QUOTED_WORD);
    if (quoted) return quoted[1];
    while (take(PIECE));
    if (offset === loc.offset || text[offset] === '"')
      throw errorAt({ file, offset }, 'this quote or escape does not end');
    return spell(text.slice(loc.offset, offset), loc);
  };

  const words: Word[] = [];
  while (offset < text.length) {
    if (take(GAP)) continue;
    const loc = { file, offset };
    if (words.length === MAX_WORDS) throw errorAt(loc, `the list holds more than ${MAX_WORDS} arguments`);
    const word = takeWord(loc);
    if (word.includes('\0')) throw errorAt(loc, 'this is no text, as it has a zero byte');
    words.push({ text: word, loc });
  }
  return words;
}
