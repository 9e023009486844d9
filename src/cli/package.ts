// The package that this command belongs to, be it a clone or an installed one.

import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);
const MANIFEST = require.resolve('sluice-sim/package.json');

export const VERSION = (require(MANIFEST) as { version: string }).version;

export function inPackage(path: string): string {
  return join(dirname(MANIFEST), path);
}
