// The options of `sluice run` that save and restore checkpoints.

import { resolve } from 'node:path';
import { errorAt } from '../../support/diagnostics.js';
import { checkWritable } from '../../support/output-file.js';
import { checkDestination } from '../destination.js';
import { count } from '../values.js';
import type { RunExtension } from './extension.js';

interface SaveFlags {
  readonly save?: string;
  readonly checkpointEvery?: number;
}

export const checkpointOptions: RunExtension<SaveFlags> = {
  define(command) {
    command
      .optionsGroup('Checkpoints:')
      .option('--save <file>', 'save a checkpoint at the end; %d stands for the cycle')
      .option('--checkpoint-every <cycles>', 'also save this often (default file: TOP-%d.ckpt)', count(1))
      .option('--restore <file>', 'start from a checkpoint, even of an earlier version of the design')
      .option(
        '--transforms <file>',
        'the history of renamed registers, for --restore; guesses are added to it',
      );
  },

  async extend(scenario, { save, restore, checkpointEvery: every, transforms, dpi }) {
    if (transforms !== undefined && restore === undefined)
      throw errorAt(undefined, '--transforms needs --restore');
    if (restore !== undefined) scenario = { ...scenario, restore: { path: restore, transforms } };
    if (save === undefined && every === undefined) return scenario;
    checkDestination(save, [...scenario.files, scenario.elf?.path, dpi, transforms]);
    if (save !== undefined && scenario.trace && resolve(save) === resolve(scenario.trace.path))
      throw errorAt(undefined, `--save and --vcd both name '${save}'`);
    checkWritable(save ?? 'checkpoint');
    const { saver } = await import('../../run/saving.js');
    return {
      ...scenario,
      // A later version of the design may read a register that this one does not.
      options: { ...scenario.options, keep: 'all' },
      companions: [...(scenario.companions ?? []), (sim) => saver(sim, { path: save, every })],
    };
  },
};
