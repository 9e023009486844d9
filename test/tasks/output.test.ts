// Each design prints what the `.out` file beside it holds. Icarus confirms those in designs/; those in standard/
// use what Icarus lacks, and follow the clauses that they cite.

import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { lacks, runIcarus, tempFolder } from '../support/oracles.js';
import { enterFolder, simulate } from './simulate.js';

function designsIn(name: string) {
  const folder = fileURLToPath(new URL(`${name}/`, import.meta.url));
  return readdirSync(folder)
    .filter((file) => file.endsWith('.sv'))
    .map((file) => ({
      file,
      path: folder + file,
      plusargs: /Run with (.*)\./.exec(readFileSync(folder + file, 'utf8'))?.[1].split(' '),
      expected: readFileSync(folder + file.replace(/sv$/, 'out'), 'latin1'),
    }));
}

test.each([...designsIn('designs'), ...designsIn('standard')])(
  '$file',
  async ({ path, plusargs, expected }) => {
    enterFolder();
    expect(await simulate(path, { plusargs, seed: 0 })).toMatchObject({ output: expected, failures: [] });
  },
);

describe.skipIf(lacks('iverilog'))('Icarus prints the same', () => {
  test.each(designsIn('designs'))('$file', ({ path, plusargs, expected }) => {
    expect(runIcarus(path, { plusargs, cwd: tempFolder() })).toBe(expected);
  });
});
