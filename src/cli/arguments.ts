// Reads a command's arguments, after rewriting those that simulators share (-f, -F, +incdir+, +define+) as ordinary options.

import { dirname } from 'node:path';
import { CommanderError, type Command, type Option } from 'commander';
import { MAX_WORDS, readWordList, type Word } from '../run/word-list.js';
import { errorAt, SluiceError, suggestion, type Warn } from '../support/diagnostics.js';
import { LIMITS } from '../support/limits.js';
import type { Flags } from './flags.js';
import { BUILD_OPTION, ownOptionFor } from './foreign.js';
import { pathFrom, READ_OPTIONS, realPathOf } from './paths.js';

/** Lists that name each other twice over grow exponentially. */
const MAX_LISTS = 10_000;

export interface Parsed<Given extends Flags = Flags> {
  readonly operands: readonly string[];
  readonly flags: Given;
}

interface Origin {
  /** What relative paths start from, in a `-F` list. */
  readonly folder?: string;
  /** The real paths of the lists that are being read. */
  readonly lists: readonly string[];
}

/** Splits `--top=soc` and `-DX`. A word that is no option has no flag. */
export function splitOption(text: string): [flag?: string, attached?: string] {
  const [, flag, attached] = /^(--[^=]*)(?:=(.*))?$/s.exec(text) ?? /^(-.?)(.+)?$/s.exec(text) ?? [];
  return [flag, attached];
}

/** Splits `+incdir+a+b`. */
export function splitPlus(text: string): [keyword: string, values: string[]] {
  const [, keyword, ...parts] = text.split('+');
  return [keyword, parts.filter((part) => part !== '')];
}

export function optionsByFlag(options: readonly Option[]): Map<string, Option> {
  const byFlag = new Map<string, Option>();
  for (const option of options) {
    for (const flag of [option.short, option.long]) if (flag) byFlag.set(flag, option);
  }
  return byFlag;
}

function locate(path: string, { folder }: Origin): string {
  return folder === undefined ? path : pathFrom(folder, path);
}

class Expansion {
  readonly result: string[] = [];
  private lists = 0;
  private words = 0;

  constructor(
    private readonly options: ReadonlyMap<string, Option>,
    private readonly warn: Warn,
  ) {}

  add(words: readonly Word[], origin: Origin): void {
    for (let at = 0; at < words.length; at++) {
      const word = words[at];
      if (word.text === '--' && !word.loc) {
        for (const { text } of words.slice(at)) this.result.push(text);
        return;
      }
      if (word.text.startsWith('+')) this.addPlus(word, origin);
      else if (word.text.startsWith('-')) this.addOption(word, () => words.at(++at)?.text, origin);
      else this.result.push(locate(word.text, origin));
    }
  }

  private addPlus({ text, loc }: Word, origin: Origin): void {
    const [keyword, values] = splitPlus(text);
    if (keyword === 'incdir') {
      for (const folder of values) this.result.push('-I', locate(folder, origin));
    } else if (keyword === 'define') {
      for (const definition of values) this.result.push('-D', definition);
    } else if (keyword === 'libext') {
      const other = values.find((extension) => extension !== '.v' && extension !== '.sv');
      if (other) this.warn(loc, `library folders are searched for .v and .sv files only, not for '${other}'`);
    } else {
      this.result.push(text);
    }
  }

  private addOption({ text, loc }: Word, next: () => string | undefined, origin: Origin): void {
    const [flag = text, attached] = splitOption(text);
    const option = this.options.get(flag);
    if (!option && BUILD_OPTION.test(text))
      return this.warn(loc, `ignoring '${text}', which only steers another simulator's build`);
    const own = option ? undefined : ownOptionFor(text);
    if (own !== undefined && this.options.has(own))
      throw errorAt(loc, `unknown option '${text}'; Sluice has '${this.options.get(own)?.flags}'`);
    // Commander would tell neither the list nor the place in it.
    if (loc && (!option || (!option.required && attached !== undefined)))
      throw errorAt(loc, `unknown option '${text}'${suggestion(flag, this.options.keys())}`);
    if (!option?.required) return void this.result.push(text);
    const given = attached ?? next();
    if (given === undefined) throw errorAt(loc, `option '${option.flags}' needs a value`);
    const value = READ_OPTIONS.has(flag) ? locate(given, origin) : given;
    if (flag === '-f' || flag === '-F') this.addList({ text: value, loc }, flag === '-F', origin);
    else this.result.push(flag, value);
  }

  private addList({ text: path, loc }: Word, isRelative: boolean, { lists }: Origin): void {
    const words = readWordList(path, loc);
    const identity = realPathOf(path) ?? path;
    if (lists.includes(identity)) throw errorAt(loc, `the list '${path}' includes itself`);
    if (lists.length >= LIMITS.recursion)
      throw errorAt(loc, `lists are nested more than ${LIMITS.recursion} deep`);
    if (++this.lists > MAX_LISTS) throw errorAt(loc, `more than ${MAX_LISTS} lists are read`);
    if ((this.words += words.length) > MAX_WORDS)
      throw errorAt(loc, `the lists hold more than ${MAX_WORDS} arguments`);
    this.add(words, { folder: isRelative ? dirname(path) : undefined, lists: [...lists, identity] });
  }
}

/** `options` are those of the command that the arguments are for. */
export function expandArguments(args: readonly string[], options: readonly Option[], warn: Warn): string[] {
  const byFlag = optionsByFlag(options);
  if (!byFlag.has('-f')) return [...args];
  const expansion = new Expansion(byFlag, warn);
  expansion.add(
    args.map((text) => ({ text })),
    { lists: [] },
  );
  return expansion.result;
}

/** For arguments that come from a file or a prompt, in place of the command line. A command may serve many times. */
export function parseArguments<Given extends Flags = Flags>(
  command: Command,
  args: readonly string[],
  warn: Warn,
): Parsed<Given> {
  command.exitOverride().helpOption(false);
  command.configureOutput({ writeErr: () => undefined });
  try {
    command.parse(expandArguments(args, command.options, warn), { from: 'user' });
  } catch (error) {
    throw error instanceof CommanderError ? new SluiceError(error.message) : error;
  }
  return { operands: command.args, flags: { ...command.opts<Given>() } };
}
