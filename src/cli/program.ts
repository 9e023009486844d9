// The commands, and what becomes of their errors. Each command's code is loaded only when it runs.

import { Command, CommanderError } from 'commander';
import { Interruption, SluiceError } from '../../runtime/errors.js';
import { errorAt } from '../support/diagnostics.js';
import { expandArguments } from './arguments.js';
import { defineCheckpoint } from './checkpoint/define.js';
import { defineCompare } from './compare/define.js';
import { defineEmit } from './emit/define.js';
import { defineExamples } from './examples/define.js';
import { EXIT } from './exit-status.js';
import type { Flags } from './flags.js';
import { defineGenerate } from './generate/define.js';
import { addExamples, HELP_STYLE } from './help.js';
import { defineLec } from './lec/define.js';
import { defineLive } from './live/define.js';
import { VERSION } from '../support/package.js';
import { defineRegress } from './regress/define.js';
import { defineRun } from './run/define.js';
import type { Terminal } from './terminal.js';

/** A command's code. It returns the exit status. */
type Action = (operands: readonly string[], flags: Flags, terminal: Terminal) => Promise<number>;

const COMMANDS: readonly (readonly [define: (program: Command) => Command, load: () => Promise<Action>])[] = [
  [defineRun, async () => (await import('./run/index.js')).runCommand],
  [defineCompare, async () => (await import('./compare/index.js')).compareCommand],
  [defineEmit, async () => (await import('./emit/index.js')).emitCommand],
  [defineLive, async () => (await import('./live/index.js')).liveCommand],
  [defineCheckpoint, async () => (await import('./checkpoint/index.js')).checkpointCommand],
  [defineLec, async () => (await import('./lec/index.js')).lecCommand],
  [defineRegress, async () => (await import('./regress/index.js')).regressCommand],
  [defineGenerate, async () => (await import('./generate/index.js')).generateCommand],
  [defineExamples, async () => (await import('./examples/index.js')).examplesCommand],
];

const STATUSES = '\nExit status: 0 passed, 1 failed or different, 2 bad input or usage, 3 undecided.';

/** The commands with their options and help. They do nothing yet. */
export function defineProgram(terminal: Terminal): Command {
  const program = new Command('sluice')
    .description('A cycle-accurate simulator for Verilog, SystemVerilog, Pyrope and Yosys netlists.')
    .usage('<command> [options] [files...]')
    .version(VERSION, '-V, --version', 'show the version')
    .helpOption('-h, --help', 'show this help')
    .helpCommand('help [command]', "show a command's options and examples")
    .configureHelp(HELP_STYLE)
    .addHelpText('after', STATUSES)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => terminal.print(text),
      writeErr: (text) => terminal.tell(text.trimEnd()),
    });
  for (const [define] of COMMANDS) define(program);
  return addExamples(program, 'command-line.md', [
    ['sluice examples .', 'get some designs to try'],
    ['sluice run tb.v dut.v', 'run a Verilog testbench'],
    ['sluice run -F soc.f --elf hello.elf', 'load a program into a core, and run it'],
    ['sluice run --help', 'see the options of a command'],
  ]);
}

async function dispatch(args: readonly string[], terminal: Terminal): Promise<number> {
  const [name = '', ...rest] = args;
  const program = defineProgram(terminal);
  const at = program.commands.findIndex((command) => command.name() === name);
  if (at < 0) {
    if (/^[^-].*\.\w+$/.test(name))
      throw errorAt(undefined, `'${name}' is no command; did you mean 'sluice run ${name}'?`);
    // This shows the help or the version, or refuses the name.
    program.parse(args, { from: 'user' });
    throw errorAt(undefined, "the command comes first; see 'sluice --help'");
  }
  // The program would hand the arguments on in one call, which those of a long list overflow.
  const [command, [, load]] = [program.commands[at], COMMANDS[at]];
  command.parse(expandArguments(rest, command.options, terminal.warn), { from: 'user' });
  return (await load())(command.args, command.opts<Flags>(), terminal);
}

function report(error: unknown, terminal: Terminal): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.passed : EXIT.badInput;
  if (error instanceof Interruption) terminal.tell(error.message);
  if (terminal.isStopped) return EXIT.interrupted;
  if (error instanceof SluiceError) {
    terminal.tell(error.message);
    return EXIT.badInput;
  }
  const detail =
    error instanceof Error && process.env.SLUICE_DEBUG ? error.stack : String(error).split('\n')[0];
  terminal.tell(`internal error: ${detail} (this is a bug in Sluice; SLUICE_DEBUG=1 shows where)`);
  return EXIT.internalError;
}

/** Returns the exit status. */
export async function runCommandLine(args: readonly string[], terminal: Terminal): Promise<number> {
  const status = await dispatch(args, terminal).catch((error: unknown) => report(error, terminal));
  return terminal.isOutputClosed && status !== EXIT.failed ? EXIT.outputClosed : status;
}
