// The options of `sluice live`.

import { Option, type Command } from 'commander';
import { addScenarioOptions, addSourceOptions, count, type Flags } from '../flags.js';

export interface LiveFlags extends Flags {
  readonly watch: boolean;
  readonly lookback?: number;
  readonly workers?: number;
  readonly checkpointEvery?: number;
  readonly historyMb?: number;
  readonly restore?: string;
  readonly transforms?: string;
}

export function defineLive(program: Command): Command {
  const command = program
    .command('live')
    .description('run and debug at a prompt, and see the effect of each edit without starting again')
    .argument(
      '[files...]',
      '.v, .sv, .prp or Yosys .json files, +plusargs, and a .ts or .js testbench module',
    );
  addSourceOptions(command);
  addScenarioOptions(command);
  command.options.find(({ long }) => long === '--json')?.hideHelp();
  return command
    .addOption(
      new Option('--x-init <kind>', 'what state with no initial value starts as').choices(['zero', 'random']),
    )
    .option('--seed <n>', 'seeds --x-init random and $urandom', count(0))
    .optionsGroup('Reloading:')
    .option('--no-watch', "reload only at the command 'reload'")
    .option('--lookback <cycles>', 'restart at least this far back after an edit (default: 10000)', count(0))
    .option('--workers <n>', 'threads that check the history (default: one a processor, up to 8)', count(1))
    .option('--checkpoint-every <cycles>', 'in memory (default: as often as costs little)', count(1))
    .option('--history-mb <n>', 'the memory that checkpoints may take', count(1))
    .option('--restore <file>', 'start from a checkpoint')
    .option('--transforms <file>', 'keep the history of renamed and resized registers here');
}
