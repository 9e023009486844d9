// What all test files share, made once in a scratch folder: the command as JavaScript, and Verilator's library.

import { copyFileSync, mkdtempSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const inPackage = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** A process starts several times sooner from this than from TypeScript. */
async function transpile(folder: string): Promise<void> {
  const entryPoints = ['src', 'runtime'].flatMap((part) =>
    readdirSync(inPackage(part), { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.ts'))
      .map((file) => inPackage(`${part}/${file}`)),
  );
  await build({ entryPoints, outbase: inPackage(''), outdir: join(folder, 'dist'), target: 'node20' });
}

export default async function setup(project: { onTestsRerun(handler: () => Promise<void>): void }) {
  const folder = mkdtempSync(join(tmpdir(), 'sluice-test-'));
  copyFileSync(inPackage('package.json'), join(folder, 'package.json'));
  symlinkSync(inPackage('node_modules'), join(folder, 'node_modules'));
  await transpile(folder);
  project.onTestsRerun(() => transpile(folder));
  process.env.SLUICE_TEST_COMMAND = join(folder, 'dist/src/cli/main.js');
  // Verilator's makefile puts OBJCACHE before each call of the compiler.
  process.env.OBJCACHE = `'${inPackage('test/support/quick-cxx.sh')}'`;
  process.env.SLUICE_TEST_OBJECTS = join(folder, 'objects');
  return () => rmSync(folder, { recursive: true, force: true });
}
