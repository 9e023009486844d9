// Text macros: reading a definition, reading the arguments of a use, and putting the two together.

import { errorAt } from '../../../../support/diagnostics.js';
import type { Location } from '../../../../support/source.js';
import type { Input } from './input.js';

interface Formal {
  readonly name: string;
  readonly fallback?: string;
}

export interface Macro {
  /** Missing if the macro is defined without parentheses. */
  readonly formals?: readonly Formal[];
  /** Text, and the numbers of the formals between. Pasting and quoting are left for when it is read again. */
  readonly body: readonly (string | number)[];
}

const STRING = String.raw`"(?:[^"\\\n]+(?=["\\])|\\[^])*"`;
const COMMENT = String.raw`//.*|/\*[^]*?\*/`;
const QUOTING = '`\\\\`"|`"|``';
const BODY_PIECE = new RegExp(
  String.raw`[\w$]+|[ \t]+|\\[ \t]*\n|${QUOTING}|${STRING}|${COMMENT}|[^\n]`,
  'y',
);
const QUOTED_PIECE = new RegExp(String.raw`[\w$]+|${QUOTING}|\\[^\`]|[^\n]`, 'y');
const ARGUMENT_PIECE = new RegExp(
  String.raw`[\w$ ]+|\`\`|\`".*?(?<!\\)\`"|${STRING}|${COMMENT}|\\\S+|\\\n|[^]`,
  'y',
);

const isComment = (piece: string): boolean => piece.startsWith('//') || piece.startsWith('/*');

/** Trims, but keeps the space that ends an escaped name. */
function trim(text: string): string {
  const trimmed = text.trim();
  const lastWord = trimmed.slice(Math.max(trimmed.lastIndexOf(' '), trimmed.lastIndexOf('"')) + 1);
  return lastWord.includes('\\') ? `${trimmed} ` : trimmed;
}

/** Reads up to a comma or a closing parenthesis that no bracket encloses. */
function readArgument(input: Input, start: Location): string {
  let text = '';
  for (let depth = 0; ;) {
    const next = input.text[input.position];
    if (depth === 0 && (next === ',' || next === ')')) return trim(text);
    const piece = input.match(ARGUMENT_PIECE)?.[0];
    if (piece === undefined) throw errorAt(start, "the macro's arguments have no closing ')'");
    if ('([{'.includes(next)) depth++;
    else if (')]}'.includes(next) && depth > 0) depth--;
    // An argument may end up in a string or in another macro's definition, where lines cannot end.
    text += isComment(piece) || piece.endsWith('\n') ? ' ' : piece;
  }
}

/** Reads the arguments that follow the `(` of a use. */
export function readArguments(input: Input, use: Location): string[] {
  const args: string[] = [];
  do args.push(readArgument(input, use));
  while (input.accept(','));
  input.accept(')');
  return args;
}

function readFormals(input: Input): Formal[] {
  const formals: Formal[] = [];
  input.skipSpace();
  if (input.accept(')')) return formals;
  do {
    input.skipSpace();
    const name = input.expectName("the name of a macro's argument");
    input.skipSpace();
    formals.push({ name, fallback: input.accept('=') ? readArgument(input, input.locate()) : undefined });
  } while (input.accept(','));
  if (!input.accept(')')) throw input.error("expected ',' or ')' after the macro's argument");
  return formals;
}

/** Reads to the end of the line, continued lines included, and drops comments. */
export function readBodyPieces(input: Input): string[] {
  const pieces: string[] = [];
  let quoting = false;
  for (let piece; (piece = input.match(quoting ? QUOTED_PIECE : BODY_PIECE)?.[0]) !== undefined;) {
    if (piece === '`"') quoting = !quoting;
    if (piece.startsWith('//') && piece.endsWith('\\') && input.accept('\n')) pieces.push('\n');
    else if (isComment(piece)) pieces.push(' ');
    else pieces.push(!quoting && piece.endsWith('\n') ? '\n' : piece);
  }
  return pieces;
}

/** Reads what follows the name in a `` `define ``. */
export function readDefinition(input: Input): Macro {
  const formals = input.accept('(') ? readFormals(input) : undefined;
  const start = input.locate();
  const pieces = readBodyPieces(input);
  if (pieces.includes('"') && !pieces.includes('`"'))
    throw errorAt(start, 'a string in this macro does not end');
  const numbers = new Map(formals?.map(({ name }, number) => [name, number]));
  const body: (string | number)[] = [];
  let text = '';
  for (const piece of pieces) {
    const number = numbers.get(piece);
    if (number !== undefined) body.push(text, number);
    text = number === undefined ? text + piece : '';
  }
  body.push(text);
  return { formals, body };
}

/** The pieces of text that a use stands for. */
export function substitute(name: string, macro: Macro, args: readonly string[], use: Location): string[] {
  const { formals = [], body } = macro;
  const given = formals.length === 0 && args[0] === '' ? args.length - 1 : args.length;
  if (given > formals.length) {
    throw errorAt(use, `too many arguments for macro \`${name}: it takes ${formals.length}, not ${given}`);
  }
  const values = formals.map(({ name: formal, fallback }, number) => {
    const value = args[number] || (fallback ?? args.at(number));
    if (value === undefined) throw errorAt(use, `macro \`${name} needs a value for its argument '${formal}'`);
    return value;
  });
  return body.map((piece) => (typeof piece === 'string' ? piece : values[piece]));
}

export function joinExpansion(pieces: readonly string[]): string {
  return trim(pieces.join(''));
}
