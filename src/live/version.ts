// Compiles all that a live simulation is made from, and says what differs from the version before.

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileFault } from '../../runtime/errors.js';
import { errorAt } from '../support/diagnostics.js';
import type { Blueprint } from './assemble.js';
import { changedModules } from './changes.js';
import { scenarioOf } from './options.js';
import type { Sources, Swap } from './sources.js';
import type { LiveOptions } from './types.js';

/** What the user may change without editing a file. */
export interface Choices {
  readonly swaps: readonly Swap[];
  readonly testbench: string | undefined;
}

export interface Version extends Blueprint {
  readonly choices: Choices;
  /** A hash of the executable. */
  readonly program: string | undefined;
  /** It differs if any source's text does. */
  readonly edits: number;
}

function hashOf(path: string): string {
  try {
    return createHash('sha256').update(readFileSync(path)).digest('hex');
  } catch (error) {
    throw errorAt(undefined, `cannot read '${path}': ${fileFault(error)}`);
  }
}

/** Adds the files that it reads to `paths`, also if it fails. */
export async function compileVersion(
  sources: Sources,
  options: LiveOptions,
  choices: Choices,
  paths: Set<string>,
): Promise<Version> {
  const { clock, backend, disable, xInit, seed, plusargs, elf } = options;
  if (elf) paths.add(elf.path);
  const design = await sources.read(choices.swaps, paths);
  const testbench =
    choices.testbench === undefined
      ? undefined
      : await (await import('./bundle.js')).bundleTestbench(choices.testbench, paths);
  return {
    design,
    testbench,
    choices,
    options: { clock, backend, disable, xInit, seed, plusargs },
    scenario: scenarioOf(options),
    program: elf && hashOf(elf.path),
    edits: sources.edits,
  };
}

/** The names of the modules and files whose behaviour differs. */
export function changesBetween(before: Version, after: Version): string[] {
  const changed = changedModules(before.design, after.design);
  const bench = after.testbench ?? before.testbench;
  if (bench && before.testbench?.behaviour !== after.testbench?.behaviour) changed.push(basename(bench.path));
  if (after.scenario.elf && before.program !== after.program) changed.push(basename(after.scenario.elf.path));
  return changed;
}
