// Rewrites the arguments that simulators share (-f, -F, +incdir+, +define+) into ordinary options.

import { realpathSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import type { Option } from 'commander';
import { errorAt, suggestion, type Warn } from '../support/diagnostics.js';
import { LIMITS } from '../support/limits.js';
import { readFileList, type Word } from './file-list.js';

/** Options whose value a `-F` list gives relative to itself. */
const PATH_OPTIONS = new Set(['-f', '-F', '-I', '-y', '-v', '--elf']);
/** What Verilator's lists often say about its own build, with no bearing on what a design means. */
const BUILD_OPTION = /^(-W.+|-O[0-3]|--?(sv|cc|exe|build|binary|timing|assert|quiet))$/;
/** Lists that name each other twice over grow exponentially. */
const MAX_WORDS = 1_000_000;

interface Origin {
  /** What relative paths start from, in a `-F` list. */
  readonly folder?: string;
  /** The real paths of the lists that are being read. */
  readonly lists: readonly string[];
}

class Expansion {
  readonly result: string[] = [];
  private words = 0;

  constructor(
    private readonly options: ReadonlyMap<string, Option>,
    private readonly warn: Warn,
  ) {}

  add(words: readonly Word[], origin: Origin): void {
    this.words += words.length;
    if (this.words > MAX_WORDS)
      throw errorAt(words[0].loc, `the lists hold more than ${MAX_WORDS} arguments`);
    for (let at = 0; at < words.length; at++) {
      const word = words[at];
      if (word.text === '--' && !word.loc)
        return void this.result.push(...words.slice(at).map(({ text }) => text));
      if (word.text.startsWith('+')) this.addPlus(word, origin);
      else if (word.text.startsWith('-')) this.addOption(word, () => words.at(++at)?.text, origin);
      else this.result.push(locate(word.text, origin));
    }
  }

  private addPlus({ text, loc }: Word, origin: Origin): void {
    const [, keyword, ...parts] = text.split('+');
    const values = parts.filter((part) => part !== '');
    if (keyword === 'incdir') {
      this.result.push(...values.flatMap((folder) => ['-I', locate(folder, origin)]));
    } else if (keyword === 'define') {
      this.result.push(...values.flatMap((definition) => ['-D', definition]));
    } else if (keyword === 'libext') {
      const other = values.find((extension) => extension !== '.v' && extension !== '.sv');
      if (other) this.warn(loc, `library folders are searched for .v and .sv files only, not for '${other}'`);
    } else {
      this.result.push(text);
    }
  }

  private addOption({ text, loc }: Word, next: () => string | undefined, origin: Origin): void {
    const [, flag, attached] = /^(--[^=]*)(?:=(.*))?$/s.exec(text) ?? /^(-.?)(.+)?$/s.exec(text) ?? [];
    const option = this.options.get(flag);
    if (!option && loc) {
      if (BUILD_OPTION.test(text))
        return this.warn(loc, `ignoring '${text}', an option of Verilator's build`);
      throw errorAt(loc, `unknown option '${text}'${suggestion(text, this.options.keys())}`);
    }
    if (!option?.required) return void this.result.push(text);
    const given = attached ?? next();
    if (given === undefined) throw errorAt(loc, `option '${option.flags}' needs a value`);
    const value = PATH_OPTIONS.has(flag) ? locate(given, origin) : given;
    if (flag === '-f' || flag === '-F') this.addList({ text: value, loc }, flag === '-F', origin);
    else this.result.push(flag, value);
  }

  private addList({ text: path, loc }: Word, isRelative: boolean, { lists }: Origin): void {
    const words = readFileList(path, loc);
    const identity = realPathOf(path);
    if (lists.includes(identity)) throw errorAt(loc, `the list '${path}' includes itself`);
    if (lists.length >= LIMITS.recursion)
      throw errorAt(loc, `lists are nested more than ${LIMITS.recursion} deep`);
    this.add(words, { folder: isRelative ? dirname(path) : undefined, lists: [...lists, identity] });
  }
}

function locate(path: string, { folder }: Origin): string {
  return folder === undefined || isAbsolute(path) ? path : join(folder, path);
}

/** A path that is the same for every name of a file. A pipe has none, and keeps its name. */
function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

/** `options` are those of the command that the arguments are for. */
export function expandArguments(args: readonly string[], options: readonly Option[], warn: Warn): string[] {
  const byFlag = new Map<string, Option>();
  for (const option of options) {
    for (const flag of [option.short, option.long]) if (flag) byFlag.set(flag, option);
  }
  const expansion = new Expansion(byFlag, warn);
  expansion.add(
    args.map((text) => ({ text })),
    { lists: [] },
  );
  return expansion.result;
}
