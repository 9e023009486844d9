// The package that this code belongs to, be it a clone or an installed one.

import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';

const require = createRequire(import.meta.url);
const MANIFEST = require.resolve('sluice-sim/package.json');

export const VERSION = (require(MANIFEST) as { version: string }).version;

export function inPackage(path: string): string {
  return join(dirname(MANIFEST), path);
}

/** The modules that a process or a thread starts from. The build bundles each under its name, all in one folder. */
export const ENTRY_POINTS = {
  index: 'src/index.ts',
  sluice: 'src/cli/main.ts',
  'script-hooks': 'src/cli/script/hooks.ts',
  'regress-worker': 'src/cli/regress/worker.ts',
  'live-worker': 'src/live/worker.ts',
} as const;

export const RUNS_FROM_SOURCE = import.meta.url.endsWith('.ts');

export function entryPoint(name: keyof typeof ENTRY_POINTS): URL {
  return RUNS_FROM_SOURCE
    ? pathToFileURL(inPackage(ENTRY_POINTS[name]))
    : new URL(`${name}.js`, import.meta.url);
}
