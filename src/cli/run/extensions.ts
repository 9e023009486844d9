// The features of `sluice run` that bring their own options, and the scenario that they make together.

import type { Scenario } from '../../run/scenario.js';
import type { Flags } from '../flags.js';
import { scenarioOf } from '../scenario.js';
import type { Terminal } from '../terminal.js';
import { checkpointOptions } from './checkpoints.js';
import type { RunExtension } from './extension.js';
import { formOptions } from './forms.js';
import { lockstepOptions } from './lockstep.js';
import { profileOptions } from './profile.js';
import { reportOptions } from './report.js';

/** In the order in which they are applied. */
export const RUN_EXTENSIONS: readonly RunExtension[] = [
  profileOptions,
  checkpointOptions,
  reportOptions,
  lockstepOptions,
  formOptions,
];

export async function extendedScenarioOf(
  operands: readonly string[],
  flags: Flags,
  terminal: Terminal,
  onOutput = (bytes: Buffer): void => terminal.print(bytes),
): Promise<Scenario> {
  const given = scenarioOf(operands, flags, terminal);
  const imports =
    flags.dpi === undefined
      ? undefined
      : await (await import('../script/index.js')).importFunctions(flags.dpi);
  let scenario: Scenario = { ...given, options: { ...given.options, onOutput, imports } };
  for (const extension of RUN_EXTENSIONS) scenario = await extension.extend(scenario, flags, terminal);
  return scenario;
}
