// The options of `sluice lec`.

import { InvalidArgumentError, type Command } from 'commander';
import { addInputOptions, addSourceOptions, count, each, named, type Flags } from './flags.js';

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
  readonly transforms?: string;
  readonly solver?: string;
  readonly timeout?: number;
  readonly depth?: number;
}

const MILLISECONDS: Readonly<Record<string, number>> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };

export function duration(text: string): number {
  const [, number, unit = 's'] = /^(\d*\.?\d+)(ms|s|m|h)?$/.exec(text) ?? [];
  const milliseconds = Math.ceil(Number(number) * MILLISECONDS[unit]);
  if (Number.isSafeInteger(milliseconds) && milliseconds > 0) return milliseconds;
  throw new InvalidArgumentError('Expected seconds, or a time such as 500ms, 10m or 1h.');
}

export function defineLec(program: Command): Command {
  const command = program
    .command('lec')
    .description('prove two designs equivalent, or show inputs that tell them apart')
    .argument('<A>', 'a .v, .sv, .prp or Yosys .json file, or a .f list of files and options')
    .argument('<B>', 'the same, for the other design');
  addSourceOptions(command);
  addInputOptions(command, 'before comparing', 'any, in each cycle').optionsGroup('One side only:');
  for (const side of ['a', 'b']) {
    const name = side.toUpperCase();
    command
      .option(`--top-${side} <module>`, `the top module of ${name}`)
      .option(`--file-${side} <file>`, `one more file of ${name}; may be repeated`, each(String))
      .option(`--param-${side} <name=value>`, `set a parameter of ${name}`, each(named(String)))
      .option(`--define-${side} <name[=text]>`, `define a macro in ${name}`, each(named(String, '')));
  }
  return command
    .optionsGroup('Checking:')
    .option(
      '--ignore <name>',
      'leave an output, or state, out of the comparison; may be repeated',
      each(String),
    )
    .option('--transforms <file>', 'a transform history, which tells what was renamed from A to B')
    .option('--solver <name>', 'embedded (the default), z3, boolector, bitwuzla, cvc5, or the path of one')
    .option('--timeout <time>', 'give up after this many seconds (default: 300)', duration)
    .option('--depth <n>', 'the most cycles that the solver looks ahead (default: 100)', count(1))
    .option('--vcd <file>', "write a counterexample's waveforms")
    .option('--json', 'print the result as one JSON object');
}
