// Runs the examples of docs/checkpoints.md, in order and in one folder.
//
// A Verilog block that starts with `// name` is that file. A console block has commands, each followed by the
// notes of a restore and then its standard output. A text block is the end of the transform history.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { ROOT, sluice } from '../support/command.js';
import { enterFolder } from './parts.js';

const PAGE = readFileSync(join(ROOT, 'docs/checkpoints.md'), 'utf8');

test('the examples do what the page says', async () => {
  enterFolder();
  const cwd = process.cwd();
  const blocks = [...PAGE.matchAll(/^```(\w+)\n([^]*?)^```$/gm)];
  expect(new Set(blocks.map(([, language]) => language))).toEqual(
    new Set(['verilog', 'console', 'ts', 'text']),
  );
  for (const [index, [, language, text]] of blocks.entries()) {
    process.chdir(cwd);
    if (language === 'verilog') writeFileSync(text.slice('// '.length, text.indexOf('\n')), text);
    if (language === 'text') expect(readFileSync('timer.transforms', 'utf8').slice(-text.length)).toBe(text);
    if (language === 'ts') {
      writeFileSync(
        `example${index}.ts`,
        text.replace("'sluice-sim'", JSON.stringify(join(ROOT, 'src/index.ts'))),
      );
      await import(pathToFileURL(join(cwd, `example${index}.ts`)).href);
    }
    for (const [, command, output] of language === 'console'
      ? text.matchAll(/^\$ sluice (.*)\n([^$]*)/gm)
      : []) {
      const { status, stdout, stderr } = await sluice(command.split(' '), { cwd });
      const notes = stderr.match(/^.*\.ckpt: note: .*\n/gm) ?? [];
      expect([status, notes.join('') + stdout], stderr).toEqual([Number(command.includes(' diff ')), output]);
    }
  }
}, 60_000);
