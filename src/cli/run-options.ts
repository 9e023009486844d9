// The options of `sluice run`.

import { Option, type Command } from 'commander';
import { RUN_EXTENSIONS } from './extensions.js';
import { addScenarioOptions, addSourceOptions, count, each } from './flags.js';

export function defineRun(program: Command): Command {
  const command = program
    .command('run')
    .description('simulate a design, or run a testbench script')
    .argument('[files...]', '.v, .sv, .prp or Yosys .json files and +plusargs, or one .ts or .js testbench');
  addSourceOptions(command);
  addScenarioOptions(command);
  command
    .addOption(
      new Option('--x-init <kind>', 'what state with no initial value starts as').choices(['zero', 'random']),
    )
    .option('--seed <n>', 'seeds --x-init random and $urandom', count(0))
    .option('--dpi <script>', 'a .ts or .js module that exports the DPI-C imports')
    .optionsGroup('Waveforms:')
    .option('--vcd <file>', 'write a VCD file')
    .option('--vcd-scope <scope>', 'only this scope and those below it; may be repeated', each(String))
    .option('--vcd-from <cycle>', 'the first cycle to write', count(0))
    .option('--vcd-to <cycle>', 'the last cycle to write', count(0));
  for (const extension of RUN_EXTENSIONS) extension.define(command);
  return command;
}
