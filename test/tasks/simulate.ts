// Runs a design to its end in a scratch folder, so that it may write files.

import { onTestFinished } from 'vitest';
import { load } from '../../src/index.js';
import type { LoadOptions } from '../../src/api/types.js';
import { tempFolder } from '../support/temp-folder.js';

/** Makes a new folder with these files the working directory until the test ends. */
export function enterFolder(files: Record<string, string | Uint8Array> = {}) {
  const [previous, folder] = [process.cwd(), tempFolder(files)];
  process.chdir(folder);
  onTestFinished(() => process.chdir(previous));
  return folder;
}

export async function simulate(path: string, options: LoadOptions = {}) {
  let output = '';
  const warnings: string[] = [];
  const simulation = await load(path, {
    onOutput: (bytes) => (output += bytes.toString('latin1')),
    onWarning: (message) => warnings.push(message),
    ...options,
  });
  try {
    simulation.run();
  } finally {
    simulation.close();
  }
  return { output, warnings, failures: simulation.failures };
}

/** Runs statements in an `initial` block on line 3 of `top.sv`. */
export function simulateCode(
  code: string,
  files: Record<string, string | Uint8Array> = {},
  options: LoadOptions = {},
) {
  const declarations = 'reg [7:0] bytes[0:3]; integer n; string text;';
  enterFolder({ ...files, 'top.sv': `module top; ${declarations}\ninitial begin\n${code}\nend endmodule\n` });
  return simulate('top.sv', options);
}
