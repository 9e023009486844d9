// The independent tools that tests take their expected values from.

import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { inTempFolder } from './temp-folder.js';

export { inTempFolder, tempFolder } from './temp-folder.js';

/** Each oracle's command, and the Debian package that has it. */
const PACKAGES = {
  iverilog: 'iverilog',
  verilator: 'verilator',
  yosys: 'yosys',
  vcd2fst: 'gtkwave',
  fst2vcd: 'gtkwave',
  dot: 'graphviz',
  z3: 'z3',
  boolector: 'boolector',
  cvc5: 'cvc5',
  'qemu-riscv32': 'qemu-user',
  'qemu-riscv64': 'qemu-user',
  'riscv64-unknown-elf-objdump': 'binutils-riscv64-unknown-elf',
} as const;

export type Tool = keyof typeof PACKAGES;

const TIMEOUT_MS = 120_000;
const reported = new Set<Tool>();

function isInstalled(tool: Tool): boolean {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, tool)));
}

/**
 * For `describe.skipIf(lacks('iverilog'))`. A missing tool gives a notice, or an error when `CI=true`,
 * so that CI never passes by skipping.
 */
export function lacks(...tools: Tool[]): boolean {
  const missing = tools.filter((tool) => !isInstalled(tool));
  for (const tool of missing) {
    const problem = `'${tool}' is not installed (Debian package ${PACKAGES[tool]})`;
    if (process.env.CI === 'true') throw new Error(`${problem}, and CI needs it`);
    if (!reported.has(tool)) process.stderr.write(`Skipping some tests: ${problem}.\n`);
    reported.add(tool);
  }
  return missing.length > 0;
}

/** A tool's standard output, one character a byte. Throws, with all that it printed, if it fails. */
export function runTool(command: string, args: readonly string[], cwd?: string): string {
  const result = spawnSync(command, args, {
    cwd,
    encoding: 'latin1',
    timeout: TIMEOUT_MS,
    killSignal: 'SIGKILL', // vvp catches SIGTERM

    maxBuffer: 2 ** 28,
  });
  if (result.error) throw result.error;
  if (result.status !== 0) throw new Error(`${command} failed:\n${result.stdout}${result.stderr}`);
  return result.stdout;
}

export interface IcarusOptions {
  /** For `iverilog`, such as `-DX=1` or `-stop`. */
  readonly flags?: readonly string[];
  /** With their leading `+`. */
  readonly plusargs?: readonly string[];
  /** Where relative paths start, both on the command line and in the design. */
  readonly cwd?: string;
}

/** What a design prints under Icarus Verilog, read as SystemVerilog. */
export function runIcarus(files: string | readonly string[], options: IcarusOptions = {}): string {
  const { flags = [], plusargs = [], cwd } = options;
  return inTempFolder((folder) => {
    const program = join(folder, 'design.vvp');
    runTool('iverilog', ['-g2012', '-o', program, ...flags, ...[files].flat()], cwd);
    return runTool('vvp', ['-n', program, ...plusargs], cwd);
  });
}
