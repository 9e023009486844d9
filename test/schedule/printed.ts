import { load, type LoadOptions } from '../../src/index.js';

/** What a design prints when it is run to its end. */
export async function printedBy(path: string, options: LoadOptions = {}) {
  let output = '';
  const sim = await load(path, { ...options, onOutput: (bytes) => (output += bytes), onWarning: () => {} });
  sim.run();
  sim.close();
  return output;
}
