// Runs a testbench module: its default export equips a simulation, and its other functions are DPI-C imports.

import { createRequire, SourceMap } from 'node:module';
import { dirname, resolve } from 'node:path';
import { compileFunction } from 'node:vm';
import type { ImportedFunction, Simulation } from '../api/types.js';
import { errorAt, SluiceError } from '../support/diagnostics.js';

/** A testbench module as CommonJS, with its source map. */
export interface Bundle {
  readonly path: string;
  readonly code: string;
  readonly map: string;
  /** The same for two versions that differ only in comments, layout, quotes and types. */
  readonly behaviour: string;
}

export interface Testbench {
  readonly imports: Readonly<Record<string, ImportedFunction>>;
  equip(sim: Simulation): unknown;
}

const FILENAME = 'sluice-testbench';

/** Each simulation gets a module of its own, with fresh variables. `library` is what `sluice-sim` gives it. */
export function instantiate({ path, code }: Bundle, library: object): Testbench {
  const module = { exports: {} as Record<string, unknown> };
  const required = (name: string): unknown => (name === 'sluice-sim' ? library : createRequire(path)(name));
  compileFunction(code, ['module', 'exports', 'require'], { filename: FILENAME })(
    module,
    module.exports,
    required,
  );
  const functions = Object.entries(module.exports).filter(([, value]) => typeof value === 'function');
  if (functions.length === 0)
    throw errorAt(
      undefined,
      `'${path}' exports no function; a testbench module's default export takes the simulation`,
    );
  const { default: equip = (): void => undefined, ...imports } = Object.fromEntries(functions);
  return { imports, equip } as Testbench;
}

/** What the module's code threw, as an error at its place in the user's file. Any other error stays as it is. */
export function blame(bundle: Bundle | undefined, error: unknown): unknown {
  const frame = new RegExp(`${FILENAME}:(\\d+):(\\d+)`).exec((error as Error | undefined)?.stack ?? '');
  if (!bundle || (!frame && error instanceof Error)) return error;
  const entry =
    frame && new SourceMap(JSON.parse(bundle.map)).findEntry(Number(frame[1]) - 1, Number(frame[2]) - 1);
  const place =
    entry && 'originalSource' in entry
      ? `${resolve(dirname(bundle.path), entry.originalSource)}:${entry.originalLine + 1}:${entry.originalColumn + 1}`
      : bundle.path;
  const message = error instanceof SluiceError ? error.message.replace(/^error: /, '') : String(error);
  return new SluiceError(`${place}: error: ${message}`);
}
