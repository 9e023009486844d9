// The options that several commands share.

import { Option, type Command } from 'commander';
import type { LoadOptions } from '../api/types.js';
import { OPTIMIZATIONS } from '../support/optimizations.js';
import { address, count, each, integer, integers, level, named, time } from './values.js';

export const DEFAULT_RESET_CYCLES = 10;

/** Their values, under the names that commander gives them. A command has some of them, and may add its own. */
export interface Flags {
  readonly top?: string;
  readonly topModule?: string;
  readonly I?: string[];
  readonly y?: string[];
  readonly v?: string[];
  readonly D?: [name: string, text: string][];
  readonly G?: [name: string, text: string][];
  readonly repipe?: string;
  readonly collapse?: boolean;
  readonly collapseIn?: string[];
  readonly jitter?: number;
  readonly disable?: string[];
  readonly clock?: string | false;
  readonly reset?: [name: string, level: bigint][];
  readonly resetCycles?: number;
  readonly set?: [name: string, value: bigint][];
  readonly send?: [port: string, tokens: bigint[]][];
  readonly cycles?: number;
  readonly until?: string;
  readonly elf?: string;
  readonly elfMemory?: string;
  readonly elfBase?: bigint;
  readonly backend?: LoadOptions['backend'];
  readonly json?: boolean;
  readonly xInit?: LoadOptions['xInit'];
  readonly seed?: number;
  readonly dpi?: string;
  readonly restore?: string;
  readonly transforms?: string;
  readonly vcd?: string;
  readonly vcdScope?: string[];
  readonly vcdFrom?: number;
  readonly vcdTo?: number;
  readonly output?: string;
}

/** How the user spells an option. */
export function flagOf(key: string): string {
  return key.length === 1 ? `-${key}` : `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

function addTransformOptions(command: Command): void {
  command
    .optionsGroup('Transforms of a fluid pipeline:')
    .option('--repipe <file[:recipe]>', 'merge stages, and add or remove registers, by a recipe')
    .option('--collapse', 'merge all stages into one, like an emulator')
    .option('--collapse-in <pipe>', 'collapse only this instance or module', each(String))
    .option('--jitter <seed>', 'stall every link at random', count(0));
}

/** What makes a design: its sources, its transforms and its clock. */
export function addSourceOptions(command: Command, { transforms = true } = {}): Command {
  command
    .optionsGroup('Sources:')
    .option('--top <module>', 'the top module (default: those that nothing instantiates)')
    .addOption(new Option('--top-module <module>').hideHelp())
    .option('-I <folder>', 'search here for includes and modules; also +incdir+FOLDER', each(String))
    .option('-y <folder>', 'the same as -I', each(String))
    .option('-v <file>', 'a library file, which needs --top', each(String))
    .option('-D <name[=text]>', 'define a macro; also +define+NAME=TEXT', each(named(String, '')))
    .option('-G <name=text>', 'set a parameter of the top module', each(named(String)))
    .option('-f <file>', 'read more arguments from a list', each(String))
    .option('-F <file>', "the same, with paths that start from the list's folder", each(String));
  if (transforms) addTransformOptions(command);
  return command
    .optionsGroup('Inputs:')
    .option('--clock <input>', 'the clock to drive (default: the only clock input)')
    .option('--no-clock', 'drive no clock');
}

/** `when` and `otherwise` are for the help: when reset is asserted, and what an input is that is not set. */
export function addInputOptions(command: Command, when: string, otherwise: string): Command {
  return command
    .optionsGroup('Inputs:')
    .option(
      '--reset <input[=level]>',
      `assert a reset ${when}; rst_n=0 is active low`,
      each(named(level, '1')),
    )
    .option('--reset-cycles <cycles>', `how long reset lasts (default: ${DEFAULT_RESET_CYCLES})`, count(1))
    .option('--set <input=value>', `hold an input at a value (default: ${otherwise})`, each(named(integer)));
}

export function addDisableOption(command: Command): Command {
  return command.option(
    '--disable <name,...>',
    `turn off optimizations: all, or some of ${OPTIMIZATIONS.join(', ')}`,
    each(String),
  );
}

/** What a run is given, and how long it goes on. Further options join the group 'Running'. */
export function addScenarioOptions(command: Command): Command {
  addInputOptions(command, 'at the start', '0')
    .option('--send <port=value,...>', 'feed tokens to a fluid input', each(named(integers)))
    .optionsGroup('Programs:')
    .option('--elf <file>', 'load an executable, and serve its tohost: console and exit')
    .option('--elf-memory <name>', 'the memory to load (default: by far the largest)')
    .option('--elf-base <address>', "the memory's address (default: from the executable)", address)
    .optionsGroup('Running:')
    .option('--cycles <cycles>', 'stop after this many more cycles, such as 1e6', count(0))
    .option('--until <time>', 'stop at this simulated time, such as 20ns', time)
    .addOption(
      new Option('--backend <name>', 'how to simulate (default: auto)').choices([
        'auto',
        'wasm',
        'js',
        'interp',
      ]),
    );
  return addDisableOption(command);
}

export function addRandomOptions(command: Command): Command {
  const xInit = new Option('--x-init <name>', 'what state with no initial value starts as (default: zero)');
  return command
    .addOption(xInit.choices(['zero', 'random']))
    .option('--seed <seed>', 'seeds $urandom and --x-init random (default: 0)', count(0));
}

export function addJsonOption(command: Command): Command {
  return command.option('--json', 'print the result as one JSON object');
}
