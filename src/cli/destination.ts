// Keeps a command from writing over what the user wrote.

import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { errorAt } from '../support/diagnostics.js';

const SOURCE_NAME = /\.(s?vh?|prp|f|regress|repipe)$/i;
/** How `sluice emit verilog` starts a file. */
const OWN_MARK = Buffer.from('// Written by Sluice.');

function identityOf(path: string | undefined): string | undefined {
  try {
    const stats = statSync(path ?? '', { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** Whether nothing is lost with a file: Sluice wrote it, or it is empty. */
function isDispensable(path: string): boolean {
  const start = Buffer.alloc(OWN_MARK.length);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    return readSync(descriptor, start) === 0 || start.equals(OWN_MARK);
  } catch {
    return false;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** `--vcd *.v`, with the file name forgotten, must not destroy a source. */
export function checkDestination(path: string | undefined, inputs: readonly (string | undefined)[]): void {
  const identity = identityOf(path);
  if (path === undefined || identity === undefined) return;
  const isInput = inputs.some((input) => identityOf(input) === identity);
  if (isInput || (SOURCE_NAME.test(path) && !isDispensable(path)))
    throw errorAt(undefined, `will not overwrite the source file '${path}'`);
}
