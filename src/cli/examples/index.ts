// `sluice examples`.

import { constants, copyFileSync, lstatSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileFault } from '../../../runtime/errors.js';
import { formatCount } from '../../run/figures.js';
import { errorAt } from '../../support/diagnostics.js';
import { EXIT } from '../exit-status.js';
import type { Flags } from '../flags.js';
import { formatExamples } from '../help.js';
import { inPackage } from '../../support/package.js';
import type { Terminal } from '../terminal.js';
import { CATALOG } from './catalog.js';

/** The manual and some of the designs have this name in their paths. */
const FOLDER = 'testbenches';

/** The tests of the examples need a clone, and are not in the package. */
function shippedFiles(): string[] {
  return readdirSync(inPackage(FOLDER), { recursive: true, encoding: 'utf8' })
    .map((file) => join(FOLDER, file))
    .filter((file) => !file.endsWith('.test.ts') && statSync(inPackage(file)).isFile())
    .sort();
}

function place(source: string, target: string): 'copied' | 'same' | 'differs' {
  try {
    const old = lstatSync(target, { throwIfNoEntry: false });
    if (old) return old.isFile() && readFileSync(target).equals(readFileSync(source)) ? 'same' : 'differs';
    mkdirSync(dirname(target), { recursive: true });
    copyFileSync(source, target, constants.COPYFILE_EXCL);
    return 'copied';
  } catch (error) {
    throw errorAt(undefined, `cannot write '${target}': ${fileFault(error)}`);
  }
}

/** Gives what it has done, in words. */
function copyTo(folder: string, terminal: Terminal): string {
  let copied = 0;
  for (const file of shippedFiles()) {
    const target = join(folder, file);
    const outcome = place(inPackage(file), target);
    if (outcome === 'copied') copied++;
    if (outcome === 'differs') terminal.tell(`note: kept '${target}', which differs from the example`);
  }
  const done = `copied ${formatCount(copied, 'file')} to '${join(folder, FOLDER)}'`;
  return resolve(folder) === resolve() ? done : `${done}; run these commands in '${folder}'`;
}

export async function examplesCommand(
  [folder]: readonly (string | undefined)[],
  _: Flags,
  terminal: Terminal,
): Promise<number> {
  const remark =
    folder === undefined
      ? `to run these, first copy the examples to './${FOLDER}' with: sluice examples .`
      : copyTo(folder, terminal);
  terminal.print(formatExamples(CATALOG));
  terminal.tell(remark);
  return EXIT.passed;
}
