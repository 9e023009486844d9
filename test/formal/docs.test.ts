// Runs the examples of docs/equivalence.md. A block that starts with `// name.v` is that file.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ROOT, sluice } from '../support/command.js';
import { tempFolder } from '../support/temp-folder.js';

const page = readFileSync(`${ROOT}docs/equivalence.md`, 'utf8');
const files = Object.fromEntries(
  [...page.matchAll(/^```verilog\n\/\/ (\S+)\n([^]*?)^```$/gm)].map(([, name, text]) => [name, text]),
);
const runs = [...page.matchAll(/^```console\n\$ sluice (.*)\n([^]*?)^```$/gm)].map(([, command, output]) => [
  command,
  output,
]);

test.each(runs)('sluice %s', async (command, output) => {
  expect((await sluice(command.split(' '), { cwd: tempFolder(files) })).stdout).toBe(output);
});
