// The options of `sluice run` that save and restore checkpoints, and the arguments of `sluice checkpoint`.

import { resolve } from 'node:path';
import { Argument, type Command } from 'commander';
import { errorAt } from '../support/diagnostics.js';
import { checkWritable } from '../support/output-file.js';
import type { RunExtension } from './extension.js';
import { count, each } from './flags.js';
import { checkDestination } from './scenario.js';

export interface CheckpointFlags {
  readonly save?: string;
  readonly restore?: string;
  readonly checkpointEvery?: number;
  readonly transforms?: string;
  readonly only?: string[];
  readonly limit?: number;
}

export const DEFAULT_LIMIT = 200;

export const checkpointOptions: RunExtension<CheckpointFlags> = {
  define(command) {
    command
      .optionsGroup('Checkpoints:')
      .option('--save <file>', 'save a checkpoint at the end; %d stands for the cycle')
      .option('--checkpoint-every <cycles>', 'also save this often (default file: TOP-%d.ckpt)', count(1))
      .option('--restore <file>', 'start from a checkpoint, even of an earlier version of the design')
      .option('--transforms <file>', 'the history of renamed registers for --restore, which guesses go into');
  },

  async extend(scenario, { save, restore, checkpointEvery: every, transforms, dpi }) {
    if (transforms !== undefined && restore === undefined)
      throw errorAt(undefined, '--transforms needs --restore');
    if (restore !== undefined) scenario = { ...scenario, restore: { path: restore, transforms } };
    if (save === undefined && every === undefined) return scenario;
    const others = [scenario.elf?.path, dpi, transforms].filter((path) => path !== undefined);
    checkDestination(save, [...scenario.files, ...others]);
    if (save !== undefined && scenario.trace && resolve(save) === resolve(scenario.trace.path))
      throw errorAt(undefined, `--save and --vcd both name '${save}'`);
    checkWritable(save ?? 'checkpoint');
    const { saver } = await import('../run/saving.js');
    return {
      ...scenario,
      // A later version of the design may read a register that this one does not.
      options: { ...scenario.options, keep: 'all' },
      companions: [...(scenario.companions ?? []), (sim) => saver(sim, { path: save, every })],
    };
  },
};

export function defineCheckpoint(program: Command): Command {
  return program
    .command('checkpoint')
    .description('show what checkpoints hold, or how two differ')
    .addArgument(new Argument('<action>', 'what to do').choices(['show', 'diff']))
    .argument('<files...>', 'checkpoints; two for diff')
    .option('--only <name>', 'only this register, memory or scope; may be repeated', each(String))
    .option('--limit <n>', `the most values to list (default: ${DEFAULT_LIMIT})`, count(1))
    .option('--transforms <file>', 'for diff: the history of renamed registers')
    .option('--json', 'print JSON');
}
