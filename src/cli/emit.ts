// `sluice emit`.

import { writeFileSync } from 'node:fs';
import { isatty } from 'node:tty';
import { fileFault } from '../../runtime/errors.js';
import { emit } from '../api/emit.js';
import { errorAt } from '../support/diagnostics.js';
import { EXIT } from './exit-status.js';
import type { Flags } from './flags.js';
import { scenarioOf } from './scenario.js';
import type { Terminal } from './terminal.js';

type Format = Parameters<typeof emit>[0];

function save(path: string, content: string | Buffer): void {
  try {
    writeFileSync(path, content);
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
  if (format === 'wasm' && flags.output === undefined && isatty(1)) {
    throw errorAt(
      undefined,
      'WebAssembly is binary, so it is not written to a terminal; name a file with -o',
    );
  }
  const content = await emit(format as Format, [...files], options);
  if (flags.output === undefined) terminal.print(content);
  else save(flags.output, content);
  return EXIT.passed;
}
