// The options of `sluice checkpoint`.

import { Argument, type Command } from 'commander';
import { addJsonOption, type Flags } from '../flags.js';
import { addExamples } from '../help.js';
import { count, each } from '../values.js';

export interface CheckpointFlags extends Flags {
  readonly only?: string[];
  readonly limit?: number;
}

export const DEFAULT_LIMIT = 200;

export function defineCheckpoint(program: Command): Command {
  const command = program
    .command('checkpoint')
    .summary('show what checkpoints hold, or how two differ')
    .description("Show what checkpoints hold, or how two differ. 'sluice run --save' writes one.")
    .addArgument(new Argument('<action>', 'what to do').choices(['show', 'diff']))
    .argument('<files...>', 'checkpoints; two for diff')
    .option('--only <name>', 'only this register, memory or scope', each(String))
    .option(
      '--limit <n>',
      `the most values to list (default: ${DEFAULT_LIMIT}; for show --json, all)`,
      count(1),
    )
    .option('--transforms <file>', 'the history of renamed registers, for diff');
  addJsonOption(command);
  return addExamples(command, 'live.md', [
    ['sluice checkpoint show boot.ckpt --only core.regs', 'look at a register file'],
    [
      'sluice checkpoint diff before.ckpt after.ckpt',
      'see what has changed; the status is 1 if anything has',
    ],
  ]);
}
