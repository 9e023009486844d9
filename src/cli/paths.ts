// The options that name files, and what a relative path in a list means.

import { realpathSync } from 'node:fs';
import { isAbsolute, join, sep } from 'node:path';

/** Options that name a file or folder to read. */
export const READ_OPTIONS: ReadonlySet<string> = new Set([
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
  '--file-a',
  '--file-b',
]);

/** Options of `sluice run` that name a file to write. */
export const WRITE_OPTIONS: ReadonlySet<string> = new Set(['--vcd', '--save', '--report', '--lockstep-save']);

/** A path that is the same for every name of a file. A pipe or a missing file has none. */
export function realPathOf(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}

/** A path that must not be taken for an option or a plusarg. */
export function asOperand(path: string): string {
  return path.replace(/^(?=[-+])/, './');
}

/** A path that starts from `folder`, as one that starts from the working folder. */
export function pathFrom(folder: string, path: string): string {
  if (isAbsolute(path)) return path;
  const [plain, short] = [folder + sep + path, join(folder, path)];
  // After a symbolic link, `..` does not lead back to where the link is.
  const differs = plain.includes('..') && realPathOf(plain) !== realPathOf(short);
  return asOperand(differs ? plain : short);
}
