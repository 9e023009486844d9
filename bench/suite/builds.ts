// Verilator's builds, kept in a folder under a hash of all that goes into them.

import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import type { Executable } from '../../src/compare/executable.js';
import { imageFile, type Subject } from '../../src/compare/harness.js';
import { buildModel, preprocess } from '../../src/compare/verilator.js';
import { secondsSince } from '../../src/run/figures.js';
import type { BuildTime, Machine } from './results.js';
import { ROOT, type Variant } from './workloads.js';

export interface CacheOptions {
  readonly cache: string;
  /** `missing` builds what the cache lacks. `never` makes do with the newest build, even of older sources. */
  readonly build: 'missing' | 'always' | 'never';
  readonly buildMinutes: number;
}

export interface Request {
  readonly name: string;
  readonly subject: Subject;
  /** What shapes the harness: the command line, without its plusargs and `--cycles`. */
  readonly settings: readonly string[];
  readonly variant: Variant;
  readonly machine: Machine;
}

/** Without an executable, the build ran out of time. */
export interface Build {
  readonly time: BuildTime;
  readonly executable?: Executable;
}

const RECORD = 'build.json';
const NEEDED_TO_RUN = ['Vtop', 'image.bin'];
/** These decide the harness and the usual options. */
const BUILD_CODE = ['verilator', 'harness', 'harness-source', 'tokens'].map(
  (name) => `${ROOT}src/compare/${name}.ts`,
);

/** Seconds of CPU so far: of the programs that this process has waited for, and of the whole machine. */
function cpuClocks(): { readonly children: number; readonly machine: number } {
  const fields = readFileSync('/proc/self/stat', 'latin1').split(') ')[1].split(' ');
  const busy = cpus().reduce((sum, { times }) => sum + times.user + times.nice + times.sys, 0);
  return { children: (Number(fields[13]) + Number(fields[14])) / 100, machine: busy / 1000 };
}

async function keyOf({ subject, settings, variant, machine }: Request, cache: string): Promise<string> {
  const hash = createHash('sha256').update(
    JSON.stringify([settings, subject.rest?.cycles, variant, machine]),
  );
  for (const path of BUILD_CODE) hash.update(readFileSync(path));
  if (subject.scenario.elf) hash.update(readFileSync(subject.scenario.elf.path));
  const folder = mkdtempSync(join(cache, 'scratch-'));
  try {
    return hash
      .update(await preprocess(subject, { folder }))
      .digest('hex')
      .slice(0, 16);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Verilator 5.006 forgets to escape the ports of a hierarchical block, so `\in[0]$token` becomes `in_0_token`. */
function withPlainPorts(subject: Subject): Subject {
  const plain = (text: string): string => text.replace(/\\(\w+)\[(\d+)\]\$(\w+) /g, '$1_$2_$3 ');
  const commandLine: Subject['sources']['commandLine'] = (write) =>
    subject.sources.commandLine((name, text) => write(name, plain(text)));
  return { ...subject, sources: { ...subject.sources, commandLine } };
}

async function build(
  { subject, variant, machine }: Request,
  folder: string,
  minutes: number,
): Promise<Build> {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  const configuration = join(folder, 'variant.vlt');
  writeFileSync(configuration, `\`verilator_config\n${variant.configuration ?? ''}\n`);
  const signal = AbortSignal.timeout(minutes * 60_000);
  const [start, before] = [performance.now(), cpuClocks()];
  const model = await buildModel(
    variant.arguments?.includes('--hierarchical') ? withPlainPorts(subject) : subject,
    {
      folder,
      extraArguments: [...(variant.arguments ?? []), configuration],
      optimization: variant.optimization,
      signal,
    },
  ).catch((error: unknown) => {
    if (!signal.aborted) throw error;
  });
  const [elapsed, after] = [secondsSince(start), cpuClocks()];
  const cpuSeconds = after.children - before.children;
  const wasDisturbed = after.machine - before.machine - cpuSeconds > (elapsed * machine.cores) / 10;
  for (const file of readdirSync(folder)) {
    if (!NEEDED_TO_RUN.includes(file)) rmSync(join(folder, file), { recursive: true, force: true });
  }
  const time = { wallSeconds: model?.buildSeconds ?? elapsed, cpuSeconds, wasDisturbed };
  const result = { time, executable: model?.executable };
  // The record comes last, so a build that was cut short is never found.
  writeFileSync(join(folder, RECORD), JSON.stringify(result));
  return result;
}

function recorded(folder: string): Build | undefined {
  if (!existsSync(join(folder, RECORD))) return undefined;
  const { time, executable } = JSON.parse(readFileSync(join(folder, RECORD), 'utf8')) as Build;
  return { time, executable: executable && { ...executable, folder } };
}

function newest(cache: string, prefix: string): Build | undefined {
  const age = (folder: string): number => -statSync(join(folder, RECORD)).mtimeMs;
  const folders = readdirSync(cache)
    .filter((entry) => entry.startsWith(prefix) && existsSync(join(cache, entry, RECORD)))
    .map((entry) => join(cache, entry))
    .sort((a, b) => age(a) - age(b));
  return folders.length === 0 ? undefined : recorded(folders[0]);
}

export async function obtainBuild(
  request: Request,
  { cache, build: when, buildMinutes }: CacheOptions,
  tell: (line: string) => void,
): Promise<Build | undefined> {
  mkdirSync(cache, { recursive: true });
  const prefix = `${request.name}.${request.variant.name}.`;
  const folder = join(cache, prefix + (await keyOf(request, cache)));
  const found = when === 'always' ? undefined : recorded(folder);
  if (when === 'never') {
    const older = found ? undefined : newest(cache, prefix);
    if (older) tell(`${request.variant.name}: using a build of other sources`);
    const { program } = request.subject;
    if (older?.executable && program)
      writeFileSync(join(older.executable.folder, 'image.bin'), imageFile(program));
    return found ?? older;
  }
  if (found && (found.executable || found.time.wallSeconds >= buildMinutes * 60)) return found;
  tell(`${request.variant.name}: building with Verilator`);
  return build(request, folder, buildMinutes);
}
