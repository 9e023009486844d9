// The options that the commands share, and how their values are read.

import { InvalidArgumentError, Option, type Command } from 'commander';
import type { LoadOptions } from '../api/types.js';

export const DEFAULT_RESET_CYCLES = 10;

/** Every option's value, under the name that commander gives it. Each command has some of them. */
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
  readonly vcd?: string;
  readonly vcdScope?: string[];
  readonly vcdFrom?: number;
  readonly vcdTo?: number;
  readonly rounds?: number;
  readonly eachCycle?: boolean;
  readonly verilatorArg?: string[];
  readonly output?: string;
}

const RADIX_PREFIXES: Readonly<Record<string, string>> = { b: '0b', o: '0o', d: '', h: '0x' };

/** Reads `42`, `-1`, `1_000`, `0xff`, `0b101` and `8'hff`. */
export function integer(text: string): bigint {
  const [, sign, size, radix, digits] = /^(-?)(?:(\d*)'([bodh]))?(.*)$/s.exec(text.toLowerCase()) ?? [];
  const literal = (radix ? RADIX_PREFIXES[radix] : '') + digits.replaceAll('_', '');
  if (!/^(\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/.test(literal)) {
    throw new InvalidArgumentError(`Expected an integer such as 42, 0xff or 8'hff, not '${text}'.`);
  }
  const value = BigInt(literal);
  if (size && value >> BigInt(size) !== 0n)
    throw new InvalidArgumentError(`It does not fit in ${size} bits.`);
  return sign ? -value : value;
}

function integers(text: string): bigint[] {
  return text === '' ? [] : text.split(',').map((item) => integer(item.trim()));
}

/** A reader of whole numbers from `least` on, which may also be written like `1e6`. */
export function count(least: number): (text: string) => number {
  return (text) => {
    const value = /^[\d.]+e\d+$/.test(text) ? Number(text) : Number(integer(text));
    if (Number.isSafeInteger(value) && value >= least) return value;
    throw new InvalidArgumentError(`Expected a whole number from ${least} to 2^53 - 1.`);
  };
}

/** A reader of `NAME=VALUE`. With a fallback, `NAME` alone will do. */
export function named<T>(read: (text: string) => T, fallback?: string): (text: string) => [string, T] {
  return (text) => {
    const [, name, value = fallback] = /^([^=]+)(?:=(.*))?$/s.exec(text) ?? [];
    if (name === undefined || value === undefined) throw new InvalidArgumentError('Expected NAME=VALUE.');
    return [name, read(value)];
  };
}

function level(text: string): bigint {
  if (text === '0' || text === '1') return BigInt(text);
  throw new InvalidArgumentError('The level is 0 or 1.');
}

/** A reader for an option that may be given many times. */
export function each<T>(read: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => {
    earlier.push(read(text));
    return earlier;
  };
}

export function addSourceOptions(command: Command): void {
  command
    .optionsGroup('Sources:')
    .option('--top <module>', 'the top module (default: those that nothing instantiates)')
    .addOption(new Option('--top-module <module>').hideHelp())
    .option('-I <folder>', 'search here for includes and modules; also +incdir+FOLDER', each(String))
    .option('-y <folder>', 'the same as -I', each(String))
    .option('-v <file>', 'a library file: its modules are never tops (needs --top)', each(String))
    .option('-D <name[=text]>', 'define a macro; also +define+NAME=TEXT', each(named(String, '')))
    .option('-G <name=value>', 'set a parameter of the top module', each(named(String)))
    .option('-f <list>', 'read more arguments from a file')
    .option('-F <list>', 'the same, with paths relative to that file')
    .optionsGroup('Transforms:')
    .option('--repipe <file[:recipe]>', 'merge stages, and add or remove registers, by a recipe')
    .option('--collapse', 'merge all stages into one, like an emulator')
    .option('--collapse-in <pipe>', 'collapse only this instance or module; may be repeated', each(String))
    .option('--jitter <seed>', 'stall every link at random', count(0))
    .option('--disable <names>', 'turn off these optimizations, or all', each(String))
    .optionsGroup('Inputs:')
    .option('--clock <input>', 'the clock to drive (default: the only clock input)')
    .option('--no-clock', 'drive no clock');
}

/** `when` and `otherwise` are for the help: when reset is asserted, and what an input is that is not set. */
export function addInputOptions(command: Command, when: string, otherwise: string): Command {
  return command
    .option(
      '--reset <input[=level]>',
      `assert a reset ${when}; rst_n=0 is active low`,
      each(named(level, '1')),
    )
    .option('--reset-cycles <n>', `how long reset lasts (default: ${DEFAULT_RESET_CYCLES})`, count(1))
    .option('--set <input=value>', `hold an input at a value (default: ${otherwise})`, each(named(integer)));
}

export function addScenarioOptions(command: Command): void {
  addInputOptions(command, 'at the start', '0')
    .option('--send <port=v1,v2,...>', 'feed tokens to a fluid input', each(named(integers)))
    .optionsGroup('Programs:')
    .option('--elf <file>', 'load an executable, and serve its tohost: console and exit')
    .option('--elf-memory <name>', 'the memory to load (default: by far the largest)')
    .option('--elf-base <address>', "the memory's address (default: from the executable)", integer)
    .optionsGroup('Running:')
    .option('--cycles <n>', 'stop after this many cycles', count(0))
    .option('--until <time>', 'stop at this time, such as 20ns')
    .addOption(new Option('--backend <name>', 'how to simulate').choices(['auto', 'wasm', 'js', 'interp']))
    .option('--json', 'print the result as one JSON object');
}
