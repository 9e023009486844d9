// The TypeScript of the manual and of the example designs type-checks against the public API.

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT } from '../support/command.js';
import { tempFolder } from '../support/temp-folder.js';
import { blocksOf, PAGES, readPage } from './pages.js';

test('the examples have no type errors', () => {
  const snippets = PAGES.flatMap((page) =>
    blocksOf(readPage(page))
      .filter(({ language }) => language === 'ts')
      .map(({ line, text }) => [`${page}-${line}.mts`, text]),
  );
  const folder = tempFolder(Object.fromEntries(snippets));
  const files = [
    ...snippets.map(([name]) => join(folder, name)),
    ...readdirSync(`${ROOT}testbenches`, { recursive: true, encoding: 'utf8' })
      .filter((name) => /(?<!\.test)\.ts$/.test(name))
      .map((name) => `${ROOT}testbenches/${name}`),
  ];
  const program = ts.createProgram(files, {
    strict: true,
    target: ts.ScriptTarget.ES2023,
    lib: ['lib.es2023.d.ts'],
    module: ts.ModuleKind.NodeNext,
    types: ['node'],
    typeRoots: [`${ROOT}node_modules/@types`],
    paths: { 'sluice-sim': [`${ROOT}src/index.ts`] },
  });
  const errors = files.flatMap((file) => {
    const source = program.getSourceFile(file);
    return [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map(
      ({ messageText }) => `${file}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
    );
  });
  expect(snippets.length).toBeGreaterThan(0);
  expect(errors).toEqual([]);
});
