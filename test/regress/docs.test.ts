// Runs the examples of docs/regress.md, in order and in one folder. A block that starts with `// name` is that file.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, sluice, spawnSluice } from '../support/command.js';
import { tempFolder } from '../support/temp-folder.js';

/** Times differ, and so do compilations with the number of workers. */
const steady = (text: string): string => text.replace(/\(\d+ compilations?, [\d.]+ m?s;/, '(');

test('the examples do what the page says', async () => {
  const cwd = tempFolder();
  const page = readFileSync(join(ROOT, 'docs/regress.md'), 'utf8');
  let commands = 0;
  for (const [, language, text] of page.matchAll(/^```(\w+)\n([^]*?)^```$/gm)) {
    if (language !== 'console') writeFileSync(join(cwd, text.slice('// '.length, text.indexOf('\n'))), text);
    for (const [, command, output] of text.matchAll(/^\$ sluice (.*)\n((?:[^$].*\n)*)/gm)) {
      const args = command.split(' ');
      const { status, stdout, stderr } = await (/--list|--merge/.test(command)
        ? sluice(args, { cwd })
        : spawnSluice([...args, '-j1'], { cwd }));
      expect([status, steady(stdout + stderr)]).toEqual([Number(output.includes('FAILED')), steady(output)]);
      commands++;
    }
  }
  expect(commands).toBe(5);
});
