// `sluice emit`.

import { isatty } from 'node:tty';
import { writeAtomically } from '../../../runtime/atomic-file.js';
import { emit } from '../../api/emit.js';
import { errorAt } from '../../support/diagnostics.js';
import { checkWritable } from '../../support/output-file.js';
import { EXIT } from '../exit-status.js';
import type { Flags } from '../flags.js';
import { scenarioOf } from '../scenario.js';
import type { Terminal } from '../terminal.js';

type Format = Parameters<typeof emit>[0];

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
  if (flags.output !== undefined) checkWritable(flags.output);
  const content = await emit(format as Format, [...files], options);
  if (flags.output === undefined) terminal.print(content);
  else writeAtomically(flags.output, content);
  return EXIT.passed;
}
