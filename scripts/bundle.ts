// Makes the JavaScript that is shipped. Node loads a few bundles far sooner than some hundreds of modules.

import { rmSync } from 'node:fs';
import { build } from 'esbuild';
import { ENTRY_POINTS, inPackage } from '../src/support/package.js';

/** What the source imports lazily stays in files of its own. `more` entry points share the package's code. */
export async function bundle(folder: string, more: Readonly<Record<string, string>> = {}): Promise<void> {
  rmSync(folder, { recursive: true, force: true });
  await build({
    absWorkingDir: inPackage(''),
    entryPoints: { ...ENTRY_POINTS, ...more },
    outdir: folder,
    bundle: true,
    splitting: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
    target: 'node20',
  });
}
