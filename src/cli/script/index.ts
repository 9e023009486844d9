// Runs a user's TypeScript or JavaScript: a testbench, or the functions that a design imports.

import { isUtf8 } from 'node:buffer';
import { readFileSync, realpathSync } from 'node:fs';
import { register as registerHooks } from 'node:module';
import { pathToFileURL } from 'node:url';
import { register as registerTsx } from 'tsx/esm/api';
import type { ImportedFunction } from '../../api/types.js';
import { errorAt, readSource, SluiceError } from '../../support/diagnostics.js';
import { entryPoint } from '../../support/package.js';
import { EXIT } from '../exit-status.js';
import type { Flags } from '../flags.js';
import { checkScriptFlags } from '../scenario.js';
import type { Terminal } from '../terminal.js';
import { describeFault, loadFaultOf } from './faults.js';

async function importScript(path: string): Promise<Record<string, unknown>> {
  readSource(path);
  if (!isUtf8(readFileSync(path)))
    throw errorAt(undefined, `'${path}' is not in UTF-8, which Node needs; save it in that encoding`);
  registerTsx();
  registerHooks(entryPoint('script-hooks'));
  let onStuck = (): void => undefined;
  // Node would end the process with a status of its own, and say nothing of the script.
  const stuck = new Promise<never>((_, reject) => {
    onStuck = (): void => reject(errorAt(undefined, `'${path}' awaits a promise that nothing will settle`));
    process.once('beforeExit', onStuck);
  });
  try {
    return await Promise.race([import(pathToFileURL(realpathSync(path)).href), stuck]);
  } catch (error) {
    throw loadFaultOf(error, path) ?? error;
  } finally {
    process.off('beforeExit', onStuck);
  }
}

export async function importFunctions(path: string): Promise<Record<string, ImportedFunction>> {
  const exported = await importScript(path).catch((error: unknown) => {
    throw error instanceof SluiceError
      ? error
      : errorAt(undefined, `cannot load '${path}': ${describeFault(error)}`);
  });
  const functions = Object.entries(exported).filter(([, value]) => typeof value === 'function');
  return Object.fromEntries(functions) as Record<string, ImportedFunction>;
}

/** A testbench fails by throwing or by setting `process.exitCode`. */
export async function runTestbench(
  path: string,
  plusargs: readonly string[],
  flags: Flags,
  terminal: Terminal,
): Promise<number> {
  checkScriptFlags(flags);
  process.argv = [process.argv[0], path, ...plusargs];
  const report = (error: unknown): number => {
    terminal.tell(describeFault(error));
    return error instanceof SluiceError ? EXIT.badInput : EXIT.failed;
  };
  // The script may still be at work after its last line, in timers and promises.
  process.on('uncaughtException', (error) => process.exit(report(error)));
  return importScript(path).then(() => Number(process.exitCode ?? EXIT.passed), report);
}
