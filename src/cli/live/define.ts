// The options of `sluice live`.

import type { Command } from 'commander';
import { addRandomOptions, addScenarioOptions, addSourceOptions, type Flags } from '../flags.js';
import { addExamples } from '../help.js';
import { count } from '../values.js';

export interface LiveFlags extends Flags {
  readonly watch: boolean;
  readonly lookback?: number;
  readonly jobs?: number;
  readonly checkpointEvery?: number;
  readonly historyMb?: number;
}

export function defineLive(program: Command): Command {
  const command = program
    .command('live')
    .summary('debug at a prompt, while edits take effect at once')
    .description(
      "Run and debug at a prompt, and see the effect of each edit without starting again. Type 'help' there for its commands. With --cycles or --until, it first runs that far.",
    )
    .argument(
      '[files...]',
      '.v, .sv, .prp or Yosys .json files, +plusargs, and a .ts or .js testbench module',
    );
  addSourceOptions(command, { transforms: false });
  addScenarioOptions(command);
  addRandomOptions(command)
    .optionsGroup('Checkpoints:')
    .option(
      '--checkpoint-every <cycles>',
      'keep one in memory this often (default: as often as costs little)',
      count(1),
    )
    .option('--history-mb <n>', 'the megabytes that those may take (default: 256)', count(1))
    .option('--restore <file>', 'start from a checkpoint, even of an earlier version of the design')
    .option('--transforms <file>', 'the history of renamed registers; guesses are added to it')
    .optionsGroup('Reloading:')
    .option('--no-watch', "reload only at the command 'reload'")
    .option('--lookback <cycles>', 'restart at least this far back after an edit (default: 10000)', count(0))
    .option(
      '-j, --jobs <n>',
      'the workers that check the history (default: one for each processor, up to 8)',
      count(1),
    );
  return addExamples(command, 'live.md', [
    ['sluice live -F soc.f --elf test.elf', 'open a prompt, and reload each source that is saved'],
    ['sluice live tb.v dut.v --cycles 1e6', 'run a million cycles first'],
  ]);
}
