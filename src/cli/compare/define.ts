// The options of `sluice compare`.

import type { Command } from 'commander';
import { addJsonOption, addScenarioOptions, addSourceOptions, type Flags } from '../flags.js';
import { addExamples } from '../help.js';
import { count, each } from '../values.js';

export interface CompareFlags extends Flags {
  readonly rounds?: number;
  readonly eachCycle?: boolean;
  readonly verilatorArg?: string[];
}

export function defineCompare(program: Command): Command {
  const command = program
    .command('compare')
    .summary('do the same run under Verilator: equal results? how fast?')
    .description(
      'Do one run under both Sluice and Verilator, and compare their results and their speed. It needs Verilator 5, make and a C++ compiler.',
    )
    .argument('[files...]', '.v, .sv, .prp or Yosys .json files, and +plusargs');
  addSourceOptions(command);
  addScenarioOptions(command)
    .optionsGroup('Comparing:')
    .option('--rounds <n>', 'run each this often, taking turns, and give the medians (default: 1)', count(1))
    .option('--each-cycle', 'also compare the registers after every cycle, and leave speed aside')
    .option('--verilator-arg <argument>', 'pass this on to Verilator', each(String));
  addJsonOption(command);
  return addExamples(command, 'command-line.md', [
    ['sluice compare -F soc.f --elf hello.elf --rounds 3', 'race the two on a program'],
    ['sluice compare tb.v dut.v --each-cycle', 'find the first cycle in which they differ'],
  ]);
}
