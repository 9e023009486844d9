// Designs that each lean on one part of the scheduler. Icarus confirms the expected output.

import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { lacks, runIcarus } from '../support/oracles.js';
import { printedBy } from './printed.js';

const FOLDER = fileURLToPath(new URL('designs/', import.meta.url));
const DESIGNS = readdirSync(FOLDER).filter((name) => name.endsWith('.v'));

describe.each(DESIGNS)('%s', (name) => {
  const expected = readFileSync(FOLDER + name.replace(/v$/, 'out'), 'utf8');

  test.each(['wasm', 'js', 'interp'] as const)('prints what is expected under %s', async (backend) => {
    expect(await printedBy(FOLDER + name, { backend })).toBe(expected);
  });

  test.skipIf(lacks('iverilog'))('prints the same under Icarus', () => {
    expect(runIcarus(FOLDER + name)).toBe(expected);
  });
});
