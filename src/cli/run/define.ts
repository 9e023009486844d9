// The options of `sluice run`.

import type { Command } from 'commander';
import { addJsonOption, addRandomOptions, addScenarioOptions, addSourceOptions } from '../flags.js';
import { addExamples } from '../help.js';
import { count, each } from '../values.js';
import { RUN_EXTENSIONS } from './extensions.js';

export function defineRun(program: Command): Command {
  const command = program
    .command('run')
    .summary('simulate a design, or run a testbench script')
    .description(
      'Simulate a design until it finishes, or run a testbench script. A clock input is found and driven.',
    )
    .argument('[files...]', '.v, .sv, .prp or Yosys .json files, or one .ts or .js testbench; and +plusargs');
  addSourceOptions(command);
  addScenarioOptions(command);
  addRandomOptions(command).option('--dpi <file>', 'a .ts or .js module that exports the DPI-C imports');
  addJsonOption(command)
    .optionsGroup('Waveforms:')
    .option('--vcd <file>', 'write waveforms')
    .option('--vcd-scope <scope>', 'only this scope and those below it', each(String))
    .option('--vcd-from <cycle>', 'the first cycle to write', count(0))
    .option('--vcd-to <cycle>', 'the last cycle to write', count(0));
  for (const extension of RUN_EXTENSIONS) extension.define(command);
  return addExamples(command, 'command-line.md', [
    ['sluice run tb.v dut.v --vcd waves.vcd', 'run a Verilog testbench, and write its waveforms'],
    ['sluice run soc.v --reset rst_n=0 --cycles 1e6', 'drive the clock and a reset'],
    ['sluice run -F soc.f --elf hello.elf', 'load a program and run it'],
    ['sluice run scale.prp --send raw=4,8', 'feed tokens to a fluid design'],
    ['sluice run bench.ts', 'run a TypeScript testbench'],
  ]);
}
