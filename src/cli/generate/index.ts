// `sluice generate`: a random RISC-V program.

import { writeAtomically } from '../../../runtime/atomic-file.js';
import { randomProgram, type RandomProgramOptions } from '../../riscv/random/index.js';
import { checkDestination } from '../destination.js';
import { EXIT } from '../exit-status.js';
import type { Flags } from '../flags.js';

export async function generateCommand(
  _: readonly string[],
  flags: Flags & RandomProgramOptions,
): Promise<number> {
  const path = flags.output as string;
  checkDestination(path, []);
  const { seed, isa, length, base, misaligned } = flags;
  writeAtomically(path, randomProgram({ seed, isa, length, base, misaligned }));
  return EXIT.passed;
}
