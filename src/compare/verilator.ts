// Builds a design with Verilator, as fast as Verilator can make it, and runs the model.

import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { secondsSince } from '../run/figures.js';
import { truncate } from '../support/bits.js';
import { findChecks } from './checks.js';
import type { Result } from './difference.js';
import { HARNESS_SOURCE, HOOKS_HEADER } from './harness-source.js';
import { imageFile, reportedPorts, scenarioHeader, type Subject } from './harness.js';
import { readModelNames, type ModelNames, type Variable } from './model-names.js';
import { execute } from './subprocess.js';

export interface BuildOptions {
  /** An empty folder with no white space in its path, which Verilator's makefile cannot take. */
  readonly folder: string;
  /** These come last, so they override the usual ones. */
  readonly extraArguments?: readonly string[];
  readonly signal?: AbortSignal;
}

export interface Model {
  readonly buildSeconds: number;
  readonly isTimed: boolean;
  run(): Promise<Result>;
}

/** What the harness writes. The ports follow a leading null. */
interface Report extends Pick<Result, 'stop' | 'cycles' | 'seconds' | 'failed'> {
  readonly ports: readonly [null, ...string[]];
}

const SPEED_FLAGS = ['-O3', '--x-assign', 'fast', '--x-initial', 'fast'];
/** These go to make: its own default, -Os, would override anything given through -CFLAGS. */
const COMPILER_FLAGS = ['OPT_FAST=-O3 -march=native', 'OPT_GLOBAL=-O3 -march=native'];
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

function sourceArguments({ scenario: { files, options }, sim }: Subject): string[] {
  // A path must not be taken for an option.
  const path = (file: string): string => (/^[-+]/.test(file) ? resolve(file) : file);
  return [
    ...LANGUAGE_FLAGS,
    ...QUIET_FLAGS,
    ...(sim.top === '' ? [] : ['--top-module', sim.top]),
    ...[...(options.includeDirs ?? []), ...(options.libraryDirs ?? [])].flatMap((folder) => ['-y', folder]),
    ...Object.entries(options.defines ?? {}).map(([name, text]) => `-D${name}=${text}`),
    ...Object.entries(options.parameters ?? {}).map(([name, value]) => `-G${name}=${value}`),
    ...files.map(path),
  ];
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

function configuration({ program, generatedClock }: Subject, { isWritable, inAnyModule }: Exposure): string {
  // Versions differ in whether they match a name as written or as escaped for C++. A wildcard matches both.
  const pattern = (name: string): string => name.replace(/^\d|__+|\W/g, '*');
  const expose = (access: string, { module, name }: Variable): string =>
    `public_flat_${access} -module "${inAnyModule ? '*' : pattern(module)}" -var "${pattern(name)}"\n`;
  return [
    '`verilator_config\n',
    program ? expose(isWritable ? 'rw' : 'rd', program.variable) : '',
    generatedClock ? expose('rd', generatedClock) : '',
  ].join('');
}

/** The exposure that the harness turns out to need, given the model that the least one yields. */
function neededExposure({ program, generatedClock }: Subject, names: ModelNames): Exposure {
  return {
    isWritable: program !== undefined && !names.canSettle,
    inAnyModule: [program?.variable, generatedClock].some(
      (variable) => variable && !names.variables.has(variable.path),
    ),
  };
}

async function runModel(
  subject: Subject,
  names: ModelNames,
  { folder, signal }: BuildOptions,
): Promise<Result> {
  const plusargs = (subject.scenario.options.plusargs ?? []).map((text) => text.replace(/^\+?/, '+'));
  const output = await execute(
    join(folder, 'Vtop'),
    [folder, ...plusargs],
    "Verilator's model stopped",
    signal,
  );
  const report = JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8')) as Report;
  const [, ...values] = report.ports;
  const ports = reportedPorts(subject, names).map(
    ({ name, width }, index) => [name, truncate(BigInt(values[index]), width)] as const,
  );
  return { ...report, ports: new Map(ports), output };
}

export async function buildModel(subject: Subject, options: BuildOptions): Promise<Model> {
  const { folder, extraArguments = [], signal } = options;
  const write = (name: string, content: string | Buffer): string => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  const verilator = (args: readonly string[]): Promise<Buffer> =>
    execute(
      'verilator',
      ['--Mdir', folder, ...args, ...sourceArguments(subject), ...extraArguments],
      'Verilator cannot read the design',
      signal,
    );
  const checks = findChecks((await verilator(['-E'])).toString());
  const translate = async (exposure: Exposure): Promise<ModelNames> => {
    await verilator([
      ...BUILD_FLAGS,
      ...SPEED_FLAGS,
      ...(checks.hasAssertions ? ['--assert'] : []),
      ...['-CFLAGS', `-include ${write('hooks.h', HOOKS_HEADER)}`],
      write('exposed.vlt', configuration(subject, exposure)),
      write('harness.cpp', HARNESS_SOURCE),
    ]);
    return readModelNames(folder);
  };

  let start = performance.now();
  let names = await translate({ isWritable: false, inAnyModule: false });
  const needed = neededExposure(subject, names);
  if (needed.isWritable || needed.inAnyModule) {
    start = performance.now();
    names = await translate(needed);
  }
  write('scenario.h', scenarioHeader(subject, names, checks));
  const make = ['-C', folder, '-f', 'Vtop.mk', '-j', String(availableParallelism()), ...COMPILER_FLAGS];
  await execute('make', make, "Verilator's C++ does not build", signal);
  const buildSeconds = secondsSince(start);
  if (subject.program) write('image.bin', imageFile(subject.program));
  return { buildSeconds, isTimed: names.isTimed, run: () => runModel(subject, names, options) };
}
