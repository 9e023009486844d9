// Edits of a text, most of which keep it well-formed enough to get past the parser.

import type { Dice } from '../../src/support/dice.js';

const TOKEN = /\s+|\/\/.*|"(?:\\.|[^"\n])*"|\d*'[sS]?[bodh]\w+|[$`@]?\w+(?:\.\d+)?|[-+*/%<>=!&|^~:]+|[^]/g;

const NUMBERS = [
  ...['0', '1', '2', '3', '7', '8', '31', '32', '33', '63', '64', '65', '129', '1000', '-1', '-2'],
  ...['65536', '2147483647', '4294967296', '9007199254740993', '99999999999999999999999'],
];
const NAMES = ['constructor', '__proto__', 'toString', 'undefined', 'é', '_'];
const CHARACTERS = [...'\0\t\n\r"\'\\`#$@(){}[];:,.?*=\u00a0\u2028\ufeff😀'];

export const tokensOf = (text: string): string[] => text.match(TOKEN) ?? [];

/** Tokens of one class can often stand for each other. */
function classOf(token: string): string {
  if (/^\s|^\/\//.test(token)) return 'space';
  if (/^\d|^'\w/.test(token)) return 'number';
  if (/^\w/.test(token)) return 'word';
  return /^[-+*/%<>=!&|^~]/.test(token) ? 'operator' : token[0];
}

/** A bracket with all that it holds, or else one token. */
function groupAt(tokens: readonly string[], start: number): string[] {
  let [end, depth] = [start, 0];
  do depth += Number('([{'.includes(tokens[end])) - Number(')]}'.includes(tokens[end]));
  while (++end < tokens.length && depth > 0);
  return tokens.slice(start, end);
}

function editTokens(dice: Dice, text: string, other: string): string {
  const [tokens, others] = [tokensOf(text), tokensOf(other)];
  const placesOf = (list: string[], wanted?: string): number[] =>
    [...list.keys()].filter((at) => (wanted ? classOf(list[at]) === wanted : classOf(list[at]) !== 'space'));
  const aimed = placesOf(tokens, dice.pick([undefined, undefined, 'number', 'word', 'operator']));
  if (aimed.length === 0) return other;
  const at = dice.pick(aimed);
  const [token, group] = [tokens[at], groupAt(tokens, at)];
  const groupOf = (list: string[], wanted?: string): string =>
    groupAt(list, dice.pick(placesOf(list, wanted)) ?? 0).join('');
  const replacement = dice.choose(
    [8, () => groupOf(tokens, classOf(token))],
    [4, () => groupOf(others, classOf(token))],
    [classOf(token) === 'number' ? 10 : 1, () => token.replace(/\w+/, dice.pick(NUMBERS))],
    [2, () => groupOf(dice.pick([tokens, others]))],
    [2, () => ''],
    [2, () => `${group.join('')} ${groupOf(tokens, dice.pick(['[', '(', undefined]))}`],
    [1, () => `${groupOf(others)} ${group.join('')}`],
    [1, () => dice.pick([...NAMES, ...CHARACTERS])],
  );
  const nested = dice.chance(0.01) ? token.slice(0, 100).repeat(dice.pick([600, 20_000])) : '';
  return tokens.toSpliced(at, group.length, nested, replacement).join('');
}

function editLines(dice: Dice, text: string, other: string): string {
  const lines = text.split('\n');
  const at = dice.between(0, lines.length - 1);
  const someOf = (list: string[]): string[] =>
    list.slice(dice.between(0, list.length - 1)).slice(0, dice.pick([1, 1, 1, 2, 5]));
  return dice
    .choose(
      [3, () => lines.toSpliced(at, dice.pick([1, 1, 3]))],
      [3, () => lines.toSpliced(at, 0, ...someOf(lines))],
      [2, () => lines.toSpliced(at, 0, ...someOf(other.split('\n')))],
      [2, () => lines.toSpliced(at, 1).toSpliced(dice.between(0, lines.length - 1), 0, lines[at])],
    )
    .join('\n');
}

/** `other` is a second text in the same language, which gives it new words. */
export function mutateText(dice: Dice, text: string, other: string): string {
  let result = text;
  for (let left = dice.pick([1, 1, 1, 2, 2, 4]); left > 0; left--) {
    const at = dice.between(0, result.length);
    result = dice.choose(
      [28, () => editTokens(dice, result, other)],
      [10, () => editLines(dice, result, other)],
      [1, () => result.slice(0, at)],
      [1, () => result.slice(0, at) + dice.pick(CHARACTERS) + result.slice(at + dice.between(0, 1))],
    );
  }
  // A design may write files, and those must stay in its scratch folder.
  return result.replace(/"\/+|\.\.\//g, (start) => (start[0] === '"' ? '"' : ''));
}
