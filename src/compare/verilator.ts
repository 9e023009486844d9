// Builds a design with Verilator, as fast as Verilator can make it.

import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { secondsSince } from '../run/figures.js';
import { findChecks } from './checks.js';
import type { Executable } from './executable.js';
import { HARNESS_SOURCE, HOOKS_HEADER } from './harness-source.js';
import { hashedRegisters, imageFile, reportedPorts, scenarioHeader, type Subject } from './harness.js';
import { readModelNames, type ModelNames, type Variable } from './model-names.js';
import { execute } from './subprocess.js';

export interface BuildOptions {
  /** An empty folder with no white space in its path, which Verilator's makefile cannot take. */
  readonly folder: string;
  /** These come last, so they override the usual ones. */
  readonly extraArguments?: readonly string[];
  /** For the C++ compiler. By default all that it has. */
  readonly optimization?: string;
  readonly signal?: AbortSignal;
}

export interface Model {
  readonly buildSeconds: number;
  readonly isTimed: boolean;
  /** Those that it hashes. */
  readonly registers: Subject['registers'];
  readonly executable: Executable;
  /** The hash of the registers after each cycle of the last run. */
  states(): Uint32Array;
}

const SPEED_FLAGS = ['-O3', '--x-assign', 'fast', '--x-initial', 'fast'];
const FULL_OPTIMIZATION = '-O3 -march=native';
/** Builds quickly, and runs slowly. */
export const NO_OPTIMIZATION = '-O0';
const QUIET_FLAGS = ['-Wno-fatal', '-Wno-lint', '-Wno-style'];
/** Without these, long names would be hashed, and make would have to read the sources' paths. */
const BUILD_FLAGS = ['--cc', '--exe', '--prefix', 'Vtop', '--comp-limit-syms', '0', '--no-MMD'];
/** Sluice's reading of the language: delays count, the default unit is 1 s, includes may be beside their file. */
const LANGUAGE_FLAGS = ['--timing', '--timescale', '1s/1s', '--relative-includes'];

/** Such as `5.006`. */
export async function verilatorVersion(): Promise<string> {
  const banner = await execute('verilator', ['--version'], 'Verilator does not run');
  return /\d+\.\d+/.exec(banner.toString())?.[0] ?? 'of unknown version';
}

function writeInto(folder: string, name: string, content: string | Buffer): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** How the memory and the clock are made visible to the harness. */
interface Exposure {
  /**
   * Exposing the memory for writing makes Verilator re-evaluate its readers on every `eval`. Read-only costs
   * nothing of the kind, if the harness can settle the logic itself after its rare writes.
   */
  readonly isWritable: boolean;
  /** Sluice's graph does not know the module of a variable that it has moved up the hierarchy. */
  readonly inAnyModule: boolean;
}

function configuration(
  { program, generatedClock, registers }: Subject,
  { isWritable, inAnyModule }: Exposure,
): string {
  // Versions differ in whether they match a name as written or as escaped for C++. A wildcard matches both.
  const pattern = (name: string): string => name.replace(/^\d|__+|\W/g, '*');
  const expose = (access: string, { module, name }: Variable): string =>
    `public_flat_${access} -module "${inAnyModule ? '*' : pattern(module)}" -var "${pattern(name)}"\n`;
  return [
    '`verilator_config\n',
    program ? expose(isWritable ? 'rw' : 'rd', program.variable) : '',
    generatedClock ? expose('rd', generatedClock) : '',
    ...new Set(registers.map(({ variable }) => expose('rd', variable))),
  ].join('');
}

/** The exposure that the harness turns out to need, given the model that the least one yields. */
function neededExposure({ program, generatedClock }: Subject, names: ModelNames): Exposure {
  return {
    isWritable: program !== undefined && !names.settling,
    inAnyModule: [program?.variable, generatedClock].some(
      (variable) => variable && !names.variables.has(variable.path),
    ),
  };
}

function translator(
  subject: Subject,
  { folder, extraArguments = [], signal }: BuildOptions,
): (args: readonly string[]) => Promise<Buffer> {
  const sources = subject.sources.commandLine((name, text) => writeInto(folder, name, text));
  return (args) =>
    execute(
      'verilator',
      ['--Mdir', folder, ...args, ...LANGUAGE_FLAGS, ...QUIET_FLAGS, ...sources, ...extraArguments],
      'Verilator cannot read the design',
      signal,
    );
}

/** All the text that Verilator would read, without the names of its files. */
export function preprocess(subject: Subject, options: BuildOptions): Promise<Buffer> {
  return translator(subject, options)(['-E', '-P']);
}

export async function buildModel(subject: Subject, options: BuildOptions): Promise<Model> {
  const { folder, optimization = FULL_OPTIMIZATION, signal } = options;
  const write = (name: string, content: string | Buffer): string => writeInto(folder, name, content);
  const verilator = translator(subject, options);
  const checks = findChecks((await verilator(['-E'])).toString());
  const translate = async (exposure: Exposure): Promise<ModelNames> => {
    await verilator([
      ...BUILD_FLAGS,
      ...SPEED_FLAGS,
      ...(checks.hasAssertions ? ['--assert'] : []),
      write('exposed.vlt', configuration(subject, exposure)),
      write('harness.cpp', HARNESS_SOURCE),
    ]);
    const names = readModelNames(folder);
    const ports = [...subject.sim.inputs, ...subject.sim.outputs].flatMap(({ name }) => {
      const member = names.ports.get(subject.sources.port(name));
      return member === undefined ? [] : [[name, member] as const];
    });
    return { ...names, ports: new Map(ports) };
  };

  let start = performance.now();
  let names = await translate({ isWritable: false, inAnyModule: false });
  const needed = neededExposure(subject, names);
  if (needed.isWritable || needed.inAnyModule) {
    start = performance.now();
    names = await translate(needed);
  }
  write('scenario.h', scenarioHeader(subject, names, checks));
  // These go to make: its own default, -Os, would override anything given through -CFLAGS.
  // Only the library gets the hooks: in a large model, a precompiled header must be the first that is included.
  const hooks = `-include ${write('hooks.h', HOOKS_HEADER)}`;
  const flags = [`OPT_FAST=${optimization}`, `OPT_GLOBAL=${optimization} ${hooks}`];
  if (optimization === NO_OPTIMIZATION) flags.push('VM_PARALLEL_BUILDS=0');
  const make = ['-C', folder, '-f', 'Vtop.mk', '-j', String(availableParallelism()), ...flags];
  await execute('make', make, "Verilator's C++ does not build", signal);
  const buildSeconds = secondsSince(start);
  if (subject.program) write('image.bin', imageFile(subject.program));
  return {
    buildSeconds,
    isTimed: names.isTimed,
    registers: hashedRegisters(subject, names),
    executable: {
      folder,
      ports: reportedPorts(subject, names).map(({ name, width }) => ({ name, width })),
      rest: subject.rest && { stop: subject.rest.stop, cycles: subject.rest.cycles },
    },
    states: () => new Uint32Array(new Uint8Array(readFileSync(join(folder, 'states.bin'))).buffer),
  };
}
