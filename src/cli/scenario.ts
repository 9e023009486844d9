// Turns a command's operands and options into what the library takes.

import type { LoadOptions } from '../api/types.js';
import type { Scenario } from '../run/scenario.js';
import { errorAt } from '../support/diagnostics.js';
import { checkDestination } from './destination.js';
import { DEFAULT_RESET_CYCLES, flagOf, type Flags } from './flags.js';
import { adviceOn } from './foreign.js';
import type { Terminal } from './terminal.js';

/** Options that mean nothing without another. */
const DEPENDENCIES: readonly (readonly [keyof Flags, keyof Flags])[] = [
  ['resetCycles', 'reset'],
  ['elfMemory', 'elf'],
  ['elfBase', 'elf'],
  ['vcdScope', 'vcd'],
  ['vcdFrom', 'vcd'],
  ['vcdTo', 'vcd'],
];

export const isPlusarg = (operand: string): boolean => operand.startsWith('+');
export const isScript = (operand: string): boolean => !isPlusarg(operand) && /\.m?[jt]s$/.test(operand);

/** The testbench script, if that is the only file. */
export function testbenchOf(operands: readonly string[]): string | undefined {
  const files = operands.filter((operand) => !isPlusarg(operand));
  return files.length === 1 && isScript(files[0]) ? files[0] : undefined;
}

export function checkScriptFlags(flags: Flags): void {
  const [key] = Object.keys(flags);
  if (key !== undefined)
    throw errorAt(
      undefined,
      `${flagOf(key)} does not apply to a testbench script, which loads its own design`,
    );
}

function checkFlags(flags: Flags): void {
  for (const [key, needed] of DEPENDENCIES) {
    if (flags[key] !== undefined && !flags[needed])
      throw errorAt(undefined, `${flagOf(key)} needs ${flagOf(needed)}`);
  }
  if (flags.v && !flags.top && !flags.topModule) throw errorAt(undefined, '-v needs --top');
  if ((flags.vcdFrom ?? 0) > (flags.vcdTo ?? Infinity))
    throw errorAt(undefined, '--vcd-from is after --vcd-to');
}

function loadOptionsOf(operands: readonly string[], flags: Flags, terminal: Terminal): LoadOptions {
  const { I: includes = [], y: libraries = [] } = flags;
  return {
    top: flags.top ?? flags.topModule,
    // As in Verilator, either option serves both searches.
    includeDirs: [...includes, ...libraries],
    libraryDirs: [...libraries, ...includes],
    defines: Object.fromEntries(flags.D ?? []),
    parameters: Object.fromEntries(flags.G ?? []),
    plusargs: operands.filter(isPlusarg),
    repipe: flags.repipe,
    collapse: flags.collapseIn ?? flags.collapse,
    jitter: flags.jitter,
    disable: flags.disable?.flatMap((names) => names.split(',')),
    clock: flags.clock,
    backend: flags.backend,
    xInit: flags.xInit,
    seed: flags.seed,
    onWarning: (message) => terminal.tell(message),
  };
}

/** Several `--send` options for one port add up. */
function tokensOf({ send = [] }: Flags): Scenario['tokens'] {
  const tokens = new Map<string, bigint[]>();
  for (const [port, values] of send) {
    const all = tokens.get(port) ?? [];
    for (const value of values) all.push(value);
    tokens.set(port, all);
  }
  return tokens;
}

export function scenarioOf(operands: readonly string[], flags: Flags, terminal: Terminal): Scenario {
  checkFlags(flags);
  const files = [...operands.filter((operand) => !isPlusarg(operand)), ...(flags.v ?? [])];
  if (files.length === 0) throw errorAt(undefined, 'no design file was given');
  const script = files.find(isScript);
  if (script)
    throw errorAt(undefined, `'${script}' is a testbench script, which only 'sluice run' takes, alone`);
  for (const file of files) {
    const advice = adviceOn(file);
    if (advice !== undefined) throw errorAt(undefined, `'${file}' ${advice}`);
  }
  const { elf, vcd, reset } = flags;
  checkDestination(vcd ?? flags.output, [...files, elf, flags.dpi, flags.restore, flags.transforms]);
  return {
    files,
    options: loadOptionsOf(operands, flags, terminal),
    elf: elf === undefined ? undefined : { path: elf, memory: flags.elfMemory, base: flags.elfBase },
    constants: new Map(flags.set),
    reset: reset && { levels: new Map(reset), cycles: flags.resetCycles ?? DEFAULT_RESET_CYCLES },
    tokens: tokensOf(flags),
    cycles: flags.cycles,
    until: flags.until,
    trace:
      vcd === undefined
        ? undefined
        : { path: vcd, scopes: flags.vcdScope, from: flags.vcdFrom, to: flags.vcdTo },
  };
}
