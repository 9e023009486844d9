// Loads Pyrope text as a design.

import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { readTree } from '../../src/api/read.js';
import { load, type LoadOptions } from '../../src/index.js';
import { lower } from '../../src/lnast/lower.js';
import { tempFolder } from '../support/temp-folder.js';

/** The path of `main.prp`, in a new folder that also has the other files. */
export function sourceFile(text: string, others: Record<string, string> = {}) {
  return join(tempFolder({ 'main.prp': text, ...others }), 'main.prp');
}

const refuse = (message: string) => {
  throw new Error(message);
};

export async function simulate(design: Parameters<typeof load>[0], options: LoadOptions = {}) {
  const printed = { text: '' };
  const onOutput = (bytes: Buffer) => void (printed.text += bytes.toString());
  const sim = await load(design, { onOutput, onWarning: refuse, ...options });
  onTestFinished(() => sim.close());
  return { sim, printed };
}

/** A stage with no fluid registers around it, so that a test drives `x`, `x_valid` and `x_stop` itself. */
export async function bareStage(path: string, options: LoadOptions = {}) {
  const tree = await readTree(path, { onWarning: refuse, ...options });
  const design = lower({ ...tree, top: { ...tree.top, fluid: undefined } }, (_, message) => refuse(message));
  return simulate(design, { clock: 'clk', backend: options.backend });
}
