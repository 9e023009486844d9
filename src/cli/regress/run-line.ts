// The arguments of one `sluice run`: read from the words of a list, parsed, and written for a shell.

import { Command } from 'commander';
import { OUT } from '../../regress/matrix.js';
import { filesLike } from '../../regress/patterns.js';
import type { Word } from '../../run/word-list.js';
import { errorAt, suggestion, type Warn } from '../../support/diagnostics.js';
import type { Location } from '../../support/source.js';
import { optionsByFlag, parseArguments, splitOption, splitPlus, type Parsed } from '../arguments.js';
import { pathFrom, READ_OPTIONS, WRITE_OPTIONS } from '../paths.js';
import { defineRun } from '../run/define.js';

/** An operand, or an option with its value if it takes one. */
export interface Argument {
  readonly flag?: string;
  readonly value?: string;
  readonly loc?: Location;
}

/** Where relative paths start: the list's folder for what a run reads, and the run's own for what it writes. */
export interface Folders {
  readonly list: string;
  readonly run: string;
}

const PARSER = defineRun(new Command());
/** Whether each option takes a value. A run in a list has a time limit too. */
const TAKES_VALUE = new Map<string, boolean>([
  ...[...optionsByFlag(PARSER.options)].map(([flag, { required }]) => [flag, required] as const),
  ['--timeout', true],
]);

function from(folder: string, path: string): string {
  return path.startsWith(OUT) ? path : pathFrom(folder, path);
}

/** What a word stands for that is no option. */
function operandsOf({ text, loc }: Word, { list }: Folders): Argument[] {
  if (text.startsWith('+')) {
    const [keyword, values] = splitPlus(text);
    return keyword === 'incdir'
      ? values.map((folder) => ({ flag: '-I', value: from(list, folder), loc }))
      : [{ value: text, loc }];
  }
  if (text.startsWith('@')) throw errorAt(loc, `no earlier definition is named '${text.slice(1)}'`);
  if (text.endsWith(':'))
    throw errorAt(loc, 'an entry starts in the first column; this line goes on with the one before');
  const paths = text.includes('*') ? filesLike(text, list, loc) : [text];
  return paths.map((path) => ({ value: from(list, path), loc }));
}

function located(flag: string, value: string, loc: Location | undefined, { list, run }: Folders): string {
  if (WRITE_OPTIONS.has(flag)) return from(run, value);
  if (!READ_OPTIONS.has(flag) || (flag === '--restore' && value.startsWith('@'))) return value;
  if (value.includes('*'))
    throw errorAt(loc, `${flag} takes one file; for a run with each, write {${value}}`);
  return from(list, value);
}

export function argumentsOf(words: readonly Word[], folders: Folders): Argument[] {
  const all: Argument[] = [];
  for (let at = 0; at < words.length; at++) {
    const { text, loc } = words[at];
    const [flag, attached] = splitOption(text);
    if (flag === undefined) {
      for (const operand of operandsOf(words[at], folders)) all.push(operand);
    } else if (!TAKES_VALUE.has(flag)) {
      throw errorAt(loc, `unknown option '${flag}'${suggestion(flag, TAKES_VALUE.keys())}`);
    } else if (flag === '--json') {
      throw errorAt(loc, "give --json to 'sluice regress', not to a run");
    } else if (TAKES_VALUE.get(flag)) {
      const value = attached ?? words.at(++at)?.text;
      if (value === undefined) throw errorAt(loc, `option '${flag}' needs a value`);
      all.push({ flag, value: located(flag, value, loc, folders), loc });
    } else {
      all.push({ flag: text, loc });
    }
  }
  return all.map((argument) => ({ ...argument, value: argument.value?.replaceAll(OUT, () => folders.run) }));
}

/** The last, as that is the one that counts. */
export function argumentFor(line: readonly Argument[], flag: string): Argument | undefined {
  return line.findLast((argument) => argument.flag === flag);
}

export function wordsOf(line: readonly Argument[]): string[] {
  return line.flatMap(({ flag, value }) => [flag, value].filter((word) => word !== undefined));
}

export function parseRun(args: readonly string[], warn: Warn): Parsed {
  return parseArguments(PARSER, args, warn);
}

/** For a POSIX shell. */
export function commandOf(line: readonly Argument[]): string {
  const quoted = (word: string): string =>
    /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return ['sluice', 'run', ...wordsOf(line).map(quoted)].join(' ');
}
