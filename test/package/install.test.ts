// The package as a user gets it: packed, and installed in another folder.

import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/command.js';
import { runTool, tempFolder } from '../support/oracles.js';

const manifest = JSON.parse(readFileSync(`${ROOT}package.json`, 'utf8'));

const SCRIPT = `import { load } from 'sluice-sim';
export const sim = await load('count.v');
sim.step(5);
console.log(String(sim.peek('count')));`;

/** Packs a copy, since packing rebuilds dist/. */
function pack() {
  const copy = tempFolder();
  const entries = [
    'package.json',
    'tsconfig.json',
    'sluice.d.ts',
    'scripts',
    'src',
    'runtime',
    'testbenches',
  ];
  for (const entry of entries) cpSync(ROOT + entry, join(copy, entry), { recursive: true });
  symlinkSync(`${ROOT}node_modules`, join(copy, 'node_modules'));
  runTool('npm', ['pack'], copy);
  return join(copy, `${manifest.name}-${manifest.version}.tgz`);
}

test('the installed command, library and types all work', () => {
  const project = tempFolder({
    'package.json': '{}',
    'count.v':
      'module counter (input clk, output reg [7:0] count = 10); always @(posedge clk) count <= count + 1; endmodule',
    'bench.mts': SCRIPT,
    'bench.ts': SCRIPT,
  });
  // Linking the declared dependencies, and only those, keeps the test off the network.
  const dependencies = Object.keys(manifest.dependencies).map((name) => `${ROOT}node_modules/${name}`);
  runTool('npm', ['install', '--offline', '--ignore-scripts', pack(), ...dependencies], project);
  const sluice = (...args) => runTool(join(project, 'node_modules/.bin/sluice'), args, project);

  expect(sluice('--version')).toBe(`${manifest.version}\n`);
  const [hello, crc] = sluice('examples', '.').match(/(?<=^ +sluice ).*/gm);
  expect(sluice(...hello.split(' '))).toMatch(/^Hello/);
  expect(sluice(...crc.split(' '))).toMatch(/^CRC cbf43926/);
  expect(sluice('run', 'bench.ts')).toBe('15\n');

  const compiler = [
    '--strict',
    '--declaration',
    '--module',
    'nodenext',
    '--typeRoots',
    `${ROOT}node_modules/@types`,
  ];
  runTool(`${ROOT}node_modules/.bin/tsc`, [...compiler, 'bench.mts'], project);
  expect(runTool(process.execPath, ['bench.mjs'], project)).toBe('15\n');
});

test('the lock file names no registry', () => {
  expect(readFileSync(`${ROOT}package-lock.json`, 'utf8')).not.toContain('"resolved"');
});
