// The options of `sluice emit`.

import { Argument, type Command } from 'commander';
import { addDisableOption, addSourceOptions } from '../flags.js';
import { addExamples } from '../help.js';

const FORMATS = ['verilog', 'js', 'wasm', 'lnast', 'lgraph', 'dot', 'smt2', 'btor2', 'types'];

export function defineEmit(program: Command): Command {
  const command = program
    .command('emit')
    .summary('write a design as Verilog, code, IR, formulas or types')
    .description(
      'Write a design as Verilog, as the code that simulates it (js, wasm), as IR (lnast, lgraph), for Graphviz (dot), for a solver (smt2, btor2), or as TypeScript types of its ports.',
    )
    .addArgument(new Argument('<format>', 'what to write').choices(FORMATS))
    .argument('[files...]', '.v, .sv, .prp or Yosys .json files');
  addSourceOptions(command)
    .optionsGroup('Output:')
    .option('-o, --output <file>', 'write here (default: standard output)');
  addDisableOption(command);
  return addExamples(command, 'command-line.md', [
    ['sluice emit verilog core.prp -o core.v', 'turn Pyrope into Verilog for synthesis'],
    ['sluice emit dot alu.v | dot -Tsvg > alu.svg', 'draw a design'],
  ]);
}
