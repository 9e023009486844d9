// `sluice emit`.

import { writeFileSync } from 'node:fs';
import { fileFault } from '../../runtime/errors.js';
import { emit } from '../api/emit.js';
import { errorAt } from '../support/diagnostics.js';
import { EXIT } from './exit-status.js';
import type { Flags } from './flags.js';
import { scenarioOf } from './scenario.js';
import type { Terminal } from './terminal.js';

type Format = Parameters<typeof emit>[0];

function save(path: string, text: string): void {
  try {
    writeFileSync(path, text);
  } catch (error) {
    throw errorAt(undefined, `cannot write '${path}': ${fileFault(error)}`);
  }
}

export async function emitCommand(
  [format, ...operands]: readonly string[],
  flags: Flags,
  terminal: Terminal,
): Promise<number> {
  const { files, options } = scenarioOf(operands, flags, terminal);
  const text = await emit(format as Format, [...files], options);
  if (flags.output === undefined) terminal.print(text);
  else save(flags.output, text);
  return EXIT.passed;
}
