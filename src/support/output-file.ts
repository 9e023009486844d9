// Whether a file can be written, asked before a long run and not after it.

import { accessSync, constants, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileFault } from '../../runtime/errors.js';
import { errorAt } from './diagnostics.js';

/** For `writeAtomically`, which needs to write the folder. The file is left as it is. */
export function checkWritable(path: string): void {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (path === '' || stats?.isDirectory()) throw new Error('it is a folder');
    accessSync(stats && !stats.isFile() ? path : dirname(path), constants.W_OK);
  } catch (error) {
    throw errorAt(undefined, `cannot write '${path}': ${fileFault(error)}`);
  }
}
