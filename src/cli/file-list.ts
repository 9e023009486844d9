// Splits a `-f` list into words, as Verilator reads one.

import { errorAt, readSource } from '../support/diagnostics.js';
import type { Location } from '../support/source.js';

/** An argument, and its place if it comes from a list. */
export interface Word {
  readonly text: string;
  readonly loc?: Location;
}

/** Comments and line continuations, then words. A comment starts only where a word could: `a//b` is a path. */
const TOKEN = /(\s+|\\\n|\/\/.*|#.*|\/\*[^]*?\*\/)|(?!\/\*)((?:"[^"\n]*"|\\.|[^\s"\\])+)/y;
const WORD_PART = /\\([\s"\\$#'])|"|\$(?:\{(\w+)\}|\((\w+)\)|([A-Za-z_]\w*))/g;

/** Drops quotes and escapes, and substitutes environment variables. */
function spell(word: string, loc: Location): string {
  return word.replace(WORD_PART, (part, escaped?: string, ...names: (string | undefined)[]) => {
    if (part === '"') return '';
    if (escaped !== undefined) return escaped;
    const name = names[0] ?? names[1] ?? names[2] ?? '';
    const value = process.env[name];
    if (typeof value !== 'string') throw errorAt(loc, `the environment variable '${name}' is not set`);
    return value;
  });
}

/** `from` is the place that names the list. */
export function readFileList(path: string, from: Location | undefined): Word[] {
  const file = readSource(path, from);
  const words: Word[] = [];
  for (let offset = 0; offset < file.text.length; offset = TOKEN.lastIndex) {
    const loc = { file, offset };
    TOKEN.lastIndex = offset;
    const token = TOKEN.exec(file.text);
    if (!token)
      throw errorAt(loc, `this ${file.text[offset] === '/' ? 'comment' : 'quote or escape'} does not end`);
    if (token[2] !== undefined) words.push({ text: spell(token[2], loc), loc });
  }
  return words;
}
