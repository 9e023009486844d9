// Patterns in which `*` stands for any text: for the names of runs, and of files.

import { readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileFault } from '../../runtime/errors.js';
import { errorAt } from '../support/diagnostics.js';
import type { Location } from '../support/source.js';

export function matches(text: string, pattern: string): boolean {
  const [first, ...parts] = pattern.split('*');
  const last = parts.pop();
  if (last === undefined) return text === pattern;
  let at = first.length;
  for (const part of parts) {
    const found = text.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return text.startsWith(first) && text.endsWith(last) && at <= text.length - last.length;
}

/** Like the pattern, they start from `folder`. Their order is the same on every machine. */
export function filesLike(pattern: string, folder: string, loc: Location | undefined): string[] {
  const parent = dirname(pattern);
  if (parent.includes('*')) throw errorAt(loc, "a '*' may be in the name of a file, but not of a folder");
  let names: string[];
  try {
    names = readdirSync(resolve(folder, parent));
  } catch (error) {
    throw errorAt(loc, `no file matches '${pattern}': ${fileFault(error)}`);
  }
  const found = names.filter((name) => !name.startsWith('.') && matches(name, basename(pattern)));
  if (found.length === 0) throw errorAt(loc, `no file matches '${pattern}'`);
  return found.sort().map((name) => join(parent, name));
}
