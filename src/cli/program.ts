// The commands and their options. Each command's code is loaded only when it runs.

import { createRequire } from 'node:module';
import { Argument, Command, CommanderError } from 'commander';
import { formatDiagnostic, SluiceError } from '../support/diagnostics.js';
import { expandArguments } from './arguments.js';
import { defineCheckpoint } from './checkpoint-options.js';
import { EXIT } from './exit-status.js';
import { addScenarioOptions, addSourceOptions, count, each, type Flags } from './flags.js';
import { defineLec } from './lec-options.js';
import { defineLive } from './live/define.js';
import { defineGenerate } from './lockstep.js';
import { defineRegress } from './regress/define.js';
import { defineRun } from './run-options.js';
import type { Terminal } from './terminal.js';

/** A command's code. It returns the exit status. */
type Action = (operands: readonly string[], flags: Flags, terminal: Terminal) => Promise<number>;

const OVERVIEW = `
Examples:
  sluice run tb.v dut.v                           run a Verilog testbench
  sluice run soc.v --reset rst_n=0 --cycles 1e6   drive the clock and a reset
  sluice run -f soc.f --elf hello.elf             load a program and run it
  sluice compare -f soc.f --elf hello.elf         check that against Verilator
  sluice run scale.prp --send raw=4,8             feed tokens to a fluid design
  sluice live -f soc.f --elf hello.elf            debug at a prompt; edits take effect at once
  sluice lec old.v new.v                          prove an edit right
  sluice regress nightly.regress                  do many runs in parallel
  sluice run bench.ts                             run a TypeScript testbench

Exit status: 0 passed, 1 failed or different, 2 bad input or usage, 3 undecided.`;

function defineCompare(program: Command): Command {
  const command = program
    .command('compare')
    .description('run under both Sluice and Verilator: equal results? how fast?')
    .argument('[files...]', '.v, .sv, .prp or Yosys .json files and +plusargs');
  addSourceOptions(command);
  addScenarioOptions(command);
  return command
    .option('--rounds <n>', 'run each this often, taking turns, and give the medians', count(1))
    .option('--each-cycle', 'also compare the registers after every cycle, and leave speed aside')
    .option('--verilator-arg <argument>', 'pass this on to Verilator; may be repeated', each(String));
}

function defineEmit(program: Command): Command {
  const command = program
    .command('emit')
    .description('write a design as Verilog, generated code, IR, formulas, a graph or TypeScript types')
    .addArgument(
      new Argument('<format>', 'what to write').choices([
        'verilog',
        'js',
        'wasm',
        'lnast',
        'lgraph',
        'dot',
        'smt2',
        'btor2',
        'types',
      ]),
    )
    .argument('[files...]', '.v, .sv, .prp or Yosys .json files')
    .option('-o, --output <file>', 'write here (default: standard output)');
  addSourceOptions(command);
  return command;
}

const COMMANDS: readonly (readonly [define: (program: Command) => Command, load: () => Promise<Action>])[] = [
  [defineRun, async () => (await import('./run.js')).runCommand],
  [defineCompare, async () => (await import('./compare.js')).compareCommand],
  [defineEmit, async () => (await import('./emit.js')).emitCommand],
  [defineLive, async () => (await import('./live/index.js')).liveCommand],
  [defineCheckpoint, async () => (await import('./checkpoint.js')).checkpointCommand],
  [defineLec, async () => (await import('./lec.js')).lecCommand],
  [defineRegress, async () => (await import('./regress/index.js')).regressCommand],
  [defineGenerate, async () => (await import('./generate.js')).generateCommand],
];

async function dispatch(args: readonly string[], terminal: Terminal): Promise<number> {
  const { version } = createRequire(import.meta.url)('sluice-sim/package.json') as { version: string };
  const program = new Command('sluice')
    .description('A cycle-accurate simulator for Verilog and SystemVerilog.')
    .version(version)
    .addHelpText('after', OVERVIEW)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: (text) => terminal.print(text),
      writeErr: (text) => terminal.tell(text.trimEnd()),
    });
  let status: number = EXIT.passed;
  for (const [define, load] of COMMANDS) {
    const command = define(program).action(async () => {
      status = await (await load())(command.args, command.opts<Flags>(), terminal);
    });
  }
  const chosen = program.commands.find((command) => command.name() === args[0]);
  const expanded =
    chosen &&
    expandArguments(args, chosen.options, (loc, text) =>
      terminal.tell(formatDiagnostic('warning', loc, text)),
    );
  await program.parseAsync(expanded ?? args, { from: 'user' });
  return status;
}

function report(error: unknown, terminal: Terminal): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.passed : EXIT.badInput;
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
