// Reads a regression list: its definitions, its entries, and the runs that those stand for.

import { dirname } from 'node:path';
import { readWordList, type Word } from '../run/word-list.js';
import { errorAt } from '../support/diagnostics.js';
import type { Location } from '../support/source.js';
import { MAX_RUNS, TOO_MANY_RUNS, variantsOf, type Variant } from './matrix.js';

export interface ListedRun extends Pick<Variant, 'words'> {
  /** The entry's name and the value of each axis, with slashes between. */
  readonly name: string;
  /** One part of a path, which no other run has, even where case does not count. */
  readonly folder: string;
  readonly loc: Location | undefined;
}

const MAX_FOLDER_LENGTH = 120;
/** Of all runs together. */
const MAX_CHARACTERS = 50_000_000;

function startsLine({ loc }: Word): boolean {
  if (!loc || loc.offset === 0) return true;
  return loc.file.text[loc.offset - 1] === '\n' && loc.file.text[loc.offset - 2] !== '\\';
}

/** An indented line goes on with the one before. */
function linesOf(words: readonly Word[]): Word[][] {
  const lines: Word[][] = [];
  for (const word of words) {
    if (lines.length === 0 || startsLine(word)) lines.push([]);
    lines[lines.length - 1].push(word);
  }
  return lines;
}

function folderFor(name: string, taken: Set<string>): string {
  const plain = name.replace(/[^\w.=+-]+/g, '_').slice(0, MAX_FOLDER_LENGTH);
  const folder = taken.has(plain.toLowerCase()) ? `${plain}@${taken.size}` : plain;
  taken.add(folder.toLowerCase());
  return folder;
}

export function readList(path: string): ListedRun[] {
  const definitions = new Map<string, readonly Word[]>();
  const names = new Set<string>();
  const folders = new Set<string>();
  const runs = new Map<string, ListedRun>();
  let characters = 0;
  for (const [{ text, loc }, ...rest] of linesOf(readWordList(path, undefined))) {
    const [, name, colon] = /^([\p{L}\d_][\p{L}\d_.-]*)(:?)$/u.exec(text) ?? [];
    if (name === undefined || (!colon && rest[0]?.text !== '='))
      throw errorAt(
        loc,
        "expected 'NAME: ARGUMENTS' or 'NAME = ARGUMENTS'; indent a line to go on with the last",
      );
    if (names.has(name)) throw errorAt(loc, `the name '${name}' is used twice`);
    names.add(name);
    if (!colon) {
      definitions.set(name, rest.slice(1));
      continue;
    }
    for (const { labels, words } of variantsOf(rest, definitions, dirname(path))) {
      const full = [name, ...labels].join('/');
      if (runs.has(full)) throw errorAt(loc, `two runs are named '${full}'`);
      if (runs.size === MAX_RUNS) throw errorAt(loc, TOO_MANY_RUNS);
      for (const word of words) characters += word.text.length + 1;
      if (characters > MAX_CHARACTERS)
        throw errorAt(
          loc,
          `the runs have over ${MAX_CHARACTERS} characters of arguments; put sources in a -F list`,
        );
      runs.set(full, { name: full, folder: folderFor(full, folders), words, loc });
    }
  }
  if (runs.size === 0) throw errorAt(undefined, `'${path}' lists no runs`);
  return [...runs.values()];
}
