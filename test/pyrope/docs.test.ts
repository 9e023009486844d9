// Runs the examples of the two Pyrope pages.
//
// A block of code that starts with `// name.ext` is that file; one with no name is run by itself. A console
// block is a command and all that it prints on standard output.

import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ROOT, sluice } from '../support/command.js';
import { tempFolder } from '../support/temp-folder.js';

describe.each(['pyrope.md', 'pyrope-tutorial.md'])('%s', (page) => {
  const blocks = [...readFileSync(`${ROOT}docs/${page}`, 'utf8').matchAll(/^```(\w*)\n([^]*?)^```$/gm)];
  const files: Record<string, string> = {};
  const runs: [command: string, output: string][] = [];
  for (const [, language, text] of blocks) {
    const name = /^\/\/ (\S+\.\w+)\n/.exec(text)?.[1];
    const [first, ...rest] = text.split('\n');
    if (language === 'console') runs.push([first.replace('$ sluice ', ''), rest.join('\n')]);
    else if (name) files[name] = text;
    else {
      files[`example${runs.length}.prp`] = text;
      runs.push([`run example${runs.length}.prp`, '']);
    }
  }

  test('uses each of its files', () => {
    const uses = [
      ...runs.map(([command]) => command),
      ...Object.values(files).map((text) => text.replace(/^.*/, '')),
    ];
    expect(Object.keys(files).filter((name) => !uses.some((use) => use.includes(name)))).toEqual([]);
  });

  test.each(runs)('sluice %s', async (command, output) => {
    const { status, stdout, stderr } = await sluice(command.split(' '), { cwd: tempFolder(files) });
    expect({ status, stdout }, stderr).toEqual({ status: 0, stdout: output });
    expect(stderr).not.toContain('warning');
  });
});
