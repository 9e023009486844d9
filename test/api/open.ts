// Loads a design of this folder, and keeps what it says.

import { fileURLToPath } from 'node:url';
import { load, type LoadOptions } from '../../src/index.js';

export const BACKENDS = ['wasm', 'js', 'interp'] as const;

export async function open(name: string, options: LoadOptions = {}) {
  const said = { output: '', messages: [] as string[] };
  const sim = await load(fileURLToPath(new URL(`designs/${name}.v`, import.meta.url)), {
    onOutput: (bytes) => (said.output += bytes.toString()),
    onWarning: (message) => said.messages.push(message),
    ...options,
  });
  return { sim, said };
}
