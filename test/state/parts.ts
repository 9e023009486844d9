// What the tests of checkpoints share.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { load } from '../../src/api/load.js';
import { sessionOf } from '../../src/api/simulation.js';
import type * as Api from '../../src/api/types.js';
import { ROOT } from '../support/command.js';
import { tempFolder } from '../support/temp-folder.js';

export const BACKENDS = ['wasm', 'js', 'interp'] as const;
export const SAMPLE = join(ROOT, 'checkpoints/sample.sv');
/** What Icarus prints. */
export const SAMPLE_OUTPUT = readFileSync(join(ROOT, 'checkpoints/sample.out'), 'utf8');

export const designPath = (name: string) => join(import.meta.dirname, 'designs', name);

/** Loads a design, and keeps what it says. */
export async function open(source: Parameters<typeof load>[0], options: Api.LoadOptions = {}) {
  const said = { output: '', messages: [] as string[] };
  const sim = await load(source, {
    backend: 'js',
    onOutput: (bytes) => (said.output += bytes.toString()),
    onWarning: (message) => said.messages.push(message),
    ...options,
  });
  return { sim, said };
}

/** Makes a new folder the working one until the test ends. */
export function enterFolder(files: Parameters<typeof tempFolder>[0] = {}): void {
  process.chdir(tempFolder(files));
  onTestFinished(() => process.chdir(ROOT));
}

/** A design from its text, which is written to the working folder. */
export function openText(text: string, options: Api.LoadOptions = {}, name = 'design.sv') {
  writeFileSync(name, text);
  return open(name, options);
}

/** Ends a simulation as a killed process would, with no `final` block. */
export function abandon(sim: Api.Simulation): void {
  sessionOf(sim).close(false);
}
