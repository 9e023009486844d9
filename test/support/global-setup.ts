// What all test files share, made once in a scratch folder: the built command, and Verilator's library.

import { copyFileSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bundle } from '../../scripts/bundle.js';
import { inPackage } from '../../src/support/package.js';

export default async function setup(project: { onTestsRerun(handler: () => Promise<void>): void }) {
  const folder = mkdtempSync(join(tmpdir(), 'sluice-test-'));
  copyFileSync(inPackage('package.json'), join(folder, 'package.json'));
  symlinkSync(inPackage('node_modules'), join(folder, 'node_modules'));
  await bundle(join(folder, 'dist'));
  project.onTestsRerun(() => bundle(join(folder, 'dist')));
  process.env.SLUICE_TEST_COMMAND = join(folder, 'dist/sluice.js');
  // Verilator's makefile puts OBJCACHE before each call of the compiler.
  process.env.OBJCACHE = `'${inPackage('test/support/quick-cxx.sh')}'`;
  process.env.SLUICE_TEST_OBJECTS = join(folder, 'objects');
  return () => rmSync(folder, { recursive: true, force: true });
}
