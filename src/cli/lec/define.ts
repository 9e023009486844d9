// The options of `sluice lec`.

import type { Command } from 'commander';
import { addInputOptions, addJsonOption, addSourceOptions, type Flags } from '../flags.js';
import { addExamples } from '../help.js';
import { count, duration, each, named } from '../values.js';

type Definitions = [name: string, text: string][];

export interface LecFlags extends Flags {
  readonly topA?: string;
  readonly topB?: string;
  readonly fileA?: string[];
  readonly fileB?: string[];
  readonly paramA?: Definitions;
  readonly paramB?: Definitions;
  readonly defineA?: Definitions;
  readonly defineB?: Definitions;
  readonly ignore?: string[];
  readonly solver?: string;
  readonly timeout?: number;
  readonly depth?: number;
}

export function defineLec(program: Command): Command {
  const command = program
    .command('lec')
    .summary('prove two designs equivalent, or show a counterexample')
    .description(
      'Prove that two designs have the same outputs in every cycle, or show inputs that tell them apart. Source options apply to both.',
    )
    .argument('<A>', 'a .v, .sv, .prp or Yosys .json file, or a .f list of files and options')
    .argument('<B>', 'the same, for the other design');
  addSourceOptions(command);
  addInputOptions(command, 'before comparing', 'any, in each cycle').optionsGroup('One side only:');
  for (const side of ['a', 'b']) {
    const name = side.toUpperCase();
    command
      .option(`--top-${side} <module>`, `the top module of ${name}`)
      .option(`--file-${side} <file>`, `one more file of ${name}`, each(String))
      .option(`--param-${side} <name=text>`, `set a parameter of ${name}`, each(named(String)))
      .option(`--define-${side} <name[=text]>`, `define a macro in ${name}`, each(named(String, '')));
  }
  command
    .optionsGroup('Checking:')
    .option('--ignore <name>', 'leave an output, or state, out of the comparison', each(String))
    .option('--transforms <file>', 'a transform history, which tells what was renamed from A to B')
    .option('--solver <name>', 'embedded, z3, boolector, cvc5, or the path of one (default: embedded)')
    .option('--timeout <duration>', 'give up after this long (default: 5m)', duration)
    .option('--depth <cycles>', 'the most cycles that the solver looks ahead (default: 100)', count(1))
    .option('--vcd <file>', "write a counterexample's waveforms");
  addJsonOption(command);
  return addExamples(command, 'equivalence.md', [
    ['sluice lec old.v new.v --reset rst --vcd bug.vcd', 'prove an edit right, or see where it is wrong'],
    ['sluice lec rtl.f netlist.json --top soc', 'check a netlist against its sources'],
    ['sluice lec c4.prp c5.prp --collapse', 'compare two pipelines of different depths'],
  ]);
}
