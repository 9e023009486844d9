// Rolls the public API up into sluice.d.ts, which is both the package's types and the record of what is promised.
// With --check it only compares that file with the code.

import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Extractor, ExtractorConfig, type ExtractorMessage } from '@microsoft/api-extractor';
import { format, resolveConfig } from 'prettier';
import * as library from '../src/index.js';

const ROOT = fileURLToPath(new URL('../', import.meta.url));
const SCRATCH = `${ROOT}.api`;
const REPORT = `${ROOT}sluice.d.ts`;
const HEADER = `// The public API of Sluice: all that later releases keep working. Written from the code by \`npm run api\`.\n\n/// <reference types="node" />\n\n`;

function rollUp(): string {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const emit = [
    '--noCheck',
    '--noEmit',
    'false',
    '--declaration',
    '--emitDeclarationOnly',
    '--stripInternal',
  ];
  execFileSync(process.execPath, [tsc, ...emit, '--rootDir', '.', '--outDir', SCRATCH], {
    cwd: ROOT,
    stdio: 'inherit',
  });
  const [entry, rolled] = [`${SCRATCH}/src/index.d.ts`, `${SCRATCH}/rolled.d.ts`];
  const compilerOptions = {
    target: 'es2023',
    lib: ['es2023'],
    module: 'nodenext',
    types: ['node'],
    skipLibCheck: true,
  };
  const config = ExtractorConfig.prepare({
    configObject: {
      projectFolder: ROOT,
      mainEntryPointFilePath: entry,
      compiler: { overrideTsconfig: { compilerOptions, files: [entry] }, skipLibCheck: true },
      dtsRollup: { enabled: true, untrimmedFilePath: rolled },
      newlineKind: 'lf',
    },
    configObjectFullPath: undefined,
    packageJsonFullPath: `${ROOT}package.json`,
  });
  const messageCallback = (message: ExtractorMessage): void =>
    void (message.handled = message.messageId === 'console-preamble');
  if (!Extractor.invoke(config, { messageCallback }).succeeded)
    throw new Error('the declarations could not be rolled up');
  return readFileSync(rolled, 'utf8');
}

/** Private members are no promise, and would tie the report to every refactoring. */
function withoutPrivate(declarations: string): string {
  return declarations.replace(/^(?: +\/\*\*(?:(?!\*\/)[^])*\*\/\n)? +private (?!constructor).*\n/gm, '');
}

/** A class that is exported only as a type must not pass for a value, which would be missing at run time. */
function withTypesOnly(declarations: string): string {
  return declarations.replace(/^export declare class (\w+)/gm, (line, name: string) =>
    name in library ? line : `export declare interface ${name}`,
  );
}

mkdirSync(SCRATCH, { recursive: true });
try {
  const options = { ...(await resolveConfig(REPORT)), filepath: REPORT };
  const report = await format(HEADER + withTypesOnly(withoutPrivate(rollUp())), options);
  if (!process.argv.includes('--check')) writeFileSync(REPORT, report);
  else if (readFileSync(REPORT, 'utf8') !== report) {
    console.error(
      'The public API differs from sluice.d.ts. Run `npm run api`, and check that the diff breaks no user.',
    );
    process.exitCode = 1;
  }
} finally {
  rmSync(SCRATCH, { recursive: true, force: true });
}
