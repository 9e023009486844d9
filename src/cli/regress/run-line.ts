// The arguments of one `sluice run`: read from the words of a list, parsed, and written for a shell.

import { isAbsolute, join } from 'node:path';
import { Command, CommanderError } from 'commander';
import { OUT } from '../../regress/matrix.js';
import { filesLike } from '../../regress/patterns.js';
import { errorAt, suggestion, type Warn } from '../../support/diagnostics.js';
import type { Location } from '../../support/source.js';
import { expandArguments } from '../arguments.js';
import type { Word } from '../file-list.js';
import type { Flags } from '../flags.js';
import { defineRun } from '../run-options.js';

/** An operand, or an option with its value if it takes one. */
export interface Argument {
  readonly flag?: string;
  readonly value?: string;
  readonly loc?: Location;
}

export interface ParsedRun {
  readonly operands: readonly string[];
  readonly flags: Flags;
}

/** Where relative paths start: the list's folder for what a run reads, and the run's own for what it writes. */
export interface Folders {
  readonly list: string;
  readonly run: string;
}

const INPUTS = new Set([
  '-f',
  '-F',
  '-I',
  '-y',
  '-v',
  '--elf',
  '--dpi',
  '--repipe',
  '--restore',
  '--transforms',
]);
const OUTPUTS = new Set(['--vcd', '--save', '--report', '--lockstep-save']);

function runCommand(): Command {
  return defineRun(
    new Command().exitOverride().configureOutput({ writeOut: () => undefined, writeErr: () => undefined }),
  );
}

const PARSER = runCommand();
/** Whether each option takes a value. A run in a list has a time limit too. */
const TAKES_VALUE = new Map<string, boolean>([
  ...PARSER.options.flatMap(({ short, long, required }) =>
    [short, long].flatMap((flag): [string, boolean][] => (flag ? [[flag, required]] : [])),
  ),
  ['--timeout', true],
]);

function from(folder: string, path: string): string {
  return isAbsolute(path) || path.startsWith(OUT) ? path : join(folder, path);
}

function operandsOf({ text, loc }: Word, { list }: Folders): string[] {
  if (text.startsWith('@')) throw errorAt(loc, `no earlier definition is named '${text.slice(1)}'`);
  if (text.startsWith('+incdir+')) {
    const folders = text.split('+').slice(2).filter(Boolean);
    return folders.map((folder) => `+incdir+${from(list, folder)}`);
  }
  if (text.startsWith('+')) return [text];
  return (text.includes('*') ? filesLike(text, list, loc) : [text]).map((path) => from(list, path));
}

function located(flag: string, value: string, loc: Location | undefined, { list, run }: Folders): string {
  if (OUTPUTS.has(flag)) return from(run, value);
  if (!INPUTS.has(flag) || (flag === '--restore' && value.startsWith('@'))) return value;
  if (value.includes('*'))
    throw errorAt(loc, `${flag} takes one file; for a run with each, write {${value}}`);
  return from(list, value);
}

export function argumentsOf(words: readonly Word[], folders: Folders): Argument[] {
  const all: Argument[] = [];
  for (let at = 0; at < words.length; at++) {
    const { text, loc } = words[at];
    const [, flag, attached] = /^(--[^=]*)(?:=(.*))?$/s.exec(text) ?? /^(-.?)(.+)?$/s.exec(text) ?? [];
    const takesValue = TAKES_VALUE.get(flag);
    if (flag === undefined) for (const value of operandsOf(words[at], folders)) all.push({ value, loc });
    else if (takesValue === undefined)
      throw errorAt(loc, `unknown option '${flag}'${suggestion(flag, TAKES_VALUE.keys())}`);
    else if (flag === '--json') throw errorAt(loc, "give --json to 'sluice regress', not to a run");
    else if (!takesValue) all.push({ flag: text, loc });
    else {
      const value = attached ?? words.at(++at)?.text;
      if (value === undefined) throw errorAt(loc, `option '${flag}' needs a value`);
      all.push({ flag, value: located(flag, value, loc, folders), loc });
    }
  }
  return all.map((argument) => ({ ...argument, value: argument.value?.replaceAll(OUT, () => folders.run) }));
}

export function wordsOf(all: readonly Argument[]): string[] {
  return all.flatMap(({ flag, value }) => [flag, value].filter((word) => word !== undefined));
}

export function parseRun(args: readonly string[], warn: Warn): ParsedRun {
  try {
    PARSER.parse(expandArguments(args, PARSER.options, warn), { from: 'user' });
    return { operands: [...PARSER.args], flags: { ...PARSER.opts<Flags>() } };
  } catch (error) {
    throw error instanceof CommanderError ? errorAt(undefined, error.message.replace('error: ', '')) : error;
  }
}

/** For a POSIX shell. */
export function commandOf(all: readonly Argument[]): string {
  const quoted = (word: string): string =>
    /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return ['sluice', 'run', ...wordsOf(all).map(quoted)].join(' ');
}
