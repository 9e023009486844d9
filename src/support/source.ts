// Source text and places in it.

import { lastAtMost } from './search.js';

/** A user's file, decoded, with `\n` line ends. */
export interface SourceFile {
  readonly path: string;
  readonly text: string;
  /** After a `line directive: the file that has this same text, and what to add to its line numbers. */
  readonly renumbers?: { readonly file: SourceFile; readonly by: number };
}

export interface Location {
  readonly file: SourceFile;
  readonly offset: number;
}

export interface Position {
  /** From 1. */
  readonly line: number;
  /** From 1. */
  readonly column: number;
}

const lineStarts = new WeakMap<SourceFile, number[]>();

function startsOf(file: SourceFile): number[] {
  let starts = lineStarts.get(file);
  if (!starts) {
    starts = [0];
    for (let at = file.text.indexOf('\n'); at >= 0; at = file.text.indexOf('\n', at + 1)) starts.push(at + 1);
    lineStarts.set(file, starts);
  }
  return starts;
}

export function positionOf({ file, offset }: Location): Position {
  const starts = startsOf(file.renumbers?.file ?? file);
  const index = lastAtMost(starts.length, (at) => starts[at], offset);
  return { line: index + 1 + (file.renumbers?.by ?? 0), column: offset - starts[index] + 1 };
}

/** `file:line:col`. */
export function formatLocation(loc: Location | undefined): string {
  if (!loc) return '<generated>';
  const { line, column } = positionOf(loc);
  return `${loc.file.path}:${line}:${column}`;
}
