// Builds a design with Verilator, as fast as Verilator can make it, and runs the model.

import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { secondsSince } from '../run/figures.js';
import { truncate } from '../support/bits.js';
import { findChecks } from './checks.js';
import type { Result } from './difference.js';
import { HARNESS_SOURCE, HOOKS_HEADER } from './harness-source.js';
import { hashedRegisters, imageFile, reportedPorts, scenarioHeader, type Subject } from './harness.js';
import { readModelNames, type ModelNames, type Variable } from './model-names.js';
import { execute } from './subprocess.js';

export interface BuildOptions {
  /** An empty folder with no white space in its path, which Verilator's makefile cannot take. */
  readonly folder: string;
  /** These come last, so they override the usual ones. */
  readonly extraArguments?: readonly string[];
  /** Builds quickly, and runs slowly. */
  readonly unoptimized?: boolean;
  readonly signal?: AbortSignal;
}

export interface Model {
  readonly buildSeconds: number;
  readonly isTimed: boolean;
  /** Those that it hashes. */
  readonly registers: Subject['registers'];
  run(): Promise<Result>;
  /** The hash of the registers after each cycle of the last run. */
  states(): Uint32Array;
}

/** What the harness writes. The ports follow a leading null. */
interface Report extends Pick<Result, 'stop' | 'cycles' | 'seconds' | 'failed'> {
  readonly ports: readonly [null, ...string[]];
}

const SPEED_FLAGS = ['-O3', '--x-assign', 'fast', '--x-initial', 'fast'];
/** These go to make: its own default, -Os, would override anything given through -CFLAGS. */
const COMPILER_FLAGS = ['OPT_FAST=-O3 -march=native', 'OPT_GLOBAL=-O3 -march=native'];
const QUICK_COMPILER_FLAGS = ['OPT_FAST=-O0', 'OPT_GLOBAL=-O0', 'VM_PARALLEL_BUILDS=0'];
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
    isWritable: program !== undefined && !names.canSettle,
    inAnyModule: [program?.variable, generatedClock].some(
      (variable) => variable && !names.variables.has(variable.path),
    ),
  };
}

/** A model that ran on to the end of its extra cycles has ended as Sluice did. What it printed or changed in them shows. */
function atRest({ rest }: Subject, result: Result): Result {
  if (!rest || result.stop === 'finish' || result.cycles < rest.cycles) return result;
  return {
    ...result,
    stop: rest.stop,
    cycles: rest.cycles,
    failed: result.failed || rest.stop === 'deadlock',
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
  return atRest(subject, { ...report, ports: new Map(ports), output });
}

export async function buildModel(subject: Subject, options: BuildOptions): Promise<Model> {
  const { folder, extraArguments = [], signal } = options;
  const write = (name: string, content: string | Buffer): string => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  const sources = [...LANGUAGE_FLAGS, ...QUIET_FLAGS, ...subject.sources.commandLine(write)];
  const verilator = (args: readonly string[]): Promise<Buffer> =>
    execute(
      'verilator',
      ['--Mdir', folder, ...args, ...sources, ...extraArguments],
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
  const flags = options.unoptimized ? QUICK_COMPILER_FLAGS : COMPILER_FLAGS;
  const make = ['-C', folder, '-f', 'Vtop.mk', '-j', String(availableParallelism()), ...flags];
  await execute('make', make, "Verilator's C++ does not build", signal);
  const buildSeconds = secondsSince(start);
  if (subject.program) write('image.bin', imageFile(subject.program));
  return {
    buildSeconds,
    isTimed: names.isTimed,
    registers: hashedRegisters(subject, names),
    run: () => runModel(subject, names, options),
    states: () => new Uint32Array(new Uint8Array(readFileSync(join(folder, 'states.bin'))).buffer),
  };
}
