// Writes a file so that it is either whole or as it was, whatever stops the process.

import {
  closeSync,
  fchmodSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { fileFault, SluiceError } from './errors.js';

function replace(path: string, content: Uint8Array | string, mode: number | undefined): void {
  const temporary = `${path}.${process.pid}-${Math.random().toString(36).slice(2, 8)}.tmp`;
  const descriptor = openSync(temporary, 'wx');
  try {
    try {
      if (mode !== undefined) fchmodSync(descriptor, mode);
      writeFileSync(descriptor, content);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

export function writeAtomically(path: string, content: Uint8Array | string): void {
  try {
    const old = statSync(path, { throwIfNoEntry: false });
    // A pipe or a device must not be replaced by a file, nor a link by a copy.
    if (old && !old.isFile()) writeFileSync(path, content);
    else replace(old ? realpathSync(path) : path, content, old?.mode);
  } catch (error) {
    throw new SluiceError(`error: cannot write '${path}': ${fileFault(error)}`);
  }
}
