// Errors and warnings that point into a user's source.

import { distance } from 'fastest-levenshtein';
import { fileFault, SluiceError } from '../../runtime/errors.js';
import { readTextFile } from '../../runtime/text-file.js';
import { formatLocation, positionOf, type Location, type SourceFile } from './source.js';

export { SluiceError };

/** Receives a warning, without its place or the word "warning". */
export type Warn = (loc: Location | undefined, message: string) => void;

/** Characters of the source line shown on each side of the caret. */
const CONTEXT = 100;

/** `file:line:col: severity: message`, the source line and a caret. */
export function formatDiagnostic(
  severity: 'error' | 'warning',
  loc: Location | undefined,
  message: string,
): string {
  if (!loc) return `${severity}: ${message}`;
  const { file, offset } = loc;
  const shown = (text: string): string => text.replace(/[^\P{Cc}\t]/gu, '?');
  const before = shown(file.text.slice(offset - Math.min(positionOf(loc).column - 1, CONTEXT), offset));
  const after = shown(file.text.slice(offset, offset + CONTEXT).split('\n')[0]);
  const caret = `${before.replace(/[^\t]/g, ' ')}^`;
  return `${formatLocation(loc)}: ${severity}: ${message}\n${before}${after}\n${caret}`;
}

/** The error to throw for a fault in the user's input. */
export function errorAt(loc: Location | undefined, message: string): SluiceError {
  return new SluiceError(formatDiagnostic('error', loc, message));
}

/** `; did you mean 'x'?` for the candidate nearest to a misspelt name, or nothing if none is near. */
export function suggestion(name: string, candidates: Iterable<string>): string {
  let best: string | undefined;
  let least = Math.max(2, Math.floor(name.length / 3)) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) >= least) continue;
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best === undefined ? '' : `; did you mean '${best}'?`;
}

/** Reads a source file. `from` is the place that asked for it. */
export function readSource(path: string, from?: Location): SourceFile {
  try {
    return { path, text: readTextFile(path) };
  } catch (error) {
    throw errorAt(from, `cannot read '${path}': ${fileFault(error)}`);
  }
}
