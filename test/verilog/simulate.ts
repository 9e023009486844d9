// Runs a design until it ends, and collects what it says.

import { load, type LoadOptions } from '../../src/index.js';

export async function simulate(files: string | string[], options: LoadOptions = {}) {
  let output = '';
  const warnings: string[] = [];
  const simulation = await load(files, {
    ...options,
    onOutput: (bytes) => (output += bytes.toString('latin1')),
    onWarning: (message) => warnings.push(message),
  });
  simulation.run();
  simulation.close();
  return { output, warnings, failures: simulation.failures };
}
