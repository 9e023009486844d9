// From a list to the jobs of one shard, each checked before any runs.

import { createHash } from 'node:crypto';
import { basename, dirname, join } from 'node:path';
import { InvalidArgumentError } from 'commander';
import { designKey } from '../../regress/compiled-design.js';
import { FILES, type Job } from '../../regress/job.js';
import { readList, type ListedRun } from '../../regress/list.js';
import { matches } from '../../regress/patterns.js';
import { isInShard, WHOLE, type Report } from '../../regress/report.js';
import { errorAt, formatDiagnostic, SluiceError, suggestion, type Warn } from '../../support/diagnostics.js';
import type { Parsed } from '../arguments.js';
import type { Flags } from '../flags.js';
import { asOperand } from '../paths.js';
import { checkScriptFlags, scenarioOf, testbenchOf } from '../scenario.js';
import type { Terminal } from '../terminal.js';
import { duration } from '../values.js';
import { DEFAULT_TIMEOUT, type RegressFlags } from './define.js';
import { argumentFor, argumentsOf, parseRun, wordsOf, type Argument } from './run-line.js';

export interface PlannedRun {
  readonly job: Job;
  /** Its place among the chosen runs. One that only makes a checkpoint for this shard's has none. */
  readonly index: number | undefined;
  readonly line: readonly Argument[];
  readonly flags: Flags;
  /** Its own, or else that of the run that it starts from. */
  readonly seed: number;
}

export interface Plan {
  readonly list: Report['list'];
  readonly runs: readonly PlannedRun[];
}

/** A run that a shard does, with its arguments as the list gives them. */
interface Needed {
  readonly run: ListedRun;
  readonly index: number | undefined;
  readonly given: readonly Argument[];
  readonly origin: ListedRun | undefined;
  /** Whether other runs start from it. */
  readonly isOrigin: boolean;
}

/** Options that by default write in the working folder, which all runs share, and what names another file. */
const DEFAULT_FILES = [
  { option: '--lockstep', flag: '--lockstep-save', file: 'mismatch.ckpt' },
  { option: '--checkpoint-every', flag: '--save', file: '%d.ckpt' },
];

function chosenOf(runs: readonly ListedRun[], only: readonly string[] | undefined): readonly ListedRun[] {
  if (!only) return runs;
  const fits = (name: string, pattern: string): boolean =>
    matches(name, pattern) || matches(name, `${pattern}/*`);
  const unknown = only.find((pattern) => !runs.some(({ name }) => fits(name, pattern)));
  if (unknown !== undefined) {
    const names = new Set(runs.flatMap(({ name }) => [name.split('/')[0], name]));
    throw errorAt(undefined, `no run is named '${unknown}'${suggestion(unknown, names)}`);
  }
  return runs.filter(({ name }) => only.some((pattern) => fits(name, pattern)));
}

function timeoutOf(line: readonly Argument[]): number | undefined {
  const { value, loc } = argumentFor(line, '--timeout') ?? {};
  try {
    return value === undefined ? undefined : duration(value);
  } catch (error) {
    throw error instanceof InvalidArgumentError
      ? errorAt(loc, `'${value}' is no time limit. ${error.message}`)
      : error;
  }
}

class Planner {
  private readonly places: ReadonlyMap<string, number>;
  private readonly designs = new Map<string, number>();
  private readonly warned = new Set<string>();
  /** What the checkpoint of each run that others start from has in it. */
  private readonly legacies = new Map<ListedRun | undefined, Pick<Flags, 'elf' | 'seed'>>();

  constructor(
    private readonly path: string,
    private readonly listed: readonly ListedRun[],
    private readonly output: string,
    private readonly timeout: number,
    private readonly terminal: Terminal,
  ) {
    this.places = new Map(listed.map(({ name }, place) => [name, place]));
  }

  /** The runs that have an index, and those that they start from, in the order of the list. */
  needed(indices: ReadonlyMap<ListedRun, number>): Needed[] {
    const origins = new Set<ListedRun | undefined>();
    const needed: Needed[] = [];
    for (const run of this.listed.toReversed()) {
      const [index, isOrigin] = [indices.get(run), origins.has(run)];
      if (index === undefined && !isOrigin) continue;
      const given = argumentsOf(run.words, { list: dirname(this.path), run: this.folderOf(run) });
      const origin = this.originOf(run, given);
      origins.add(origin);
      needed.push({ run, index, given, origin, isOrigin });
    }
    return needed.reverse();
  }

  /** Its origin has been planned. */
  plan(needed: Needed): PlannedRun {
    const { run, index, given, origin, isOrigin } = needed;
    const line = this.lineOf(needed);
    const args = wordsOf(line);
    const { flags, design } = this.check(run, args);
    const legacy = this.legacies.get(origin);
    // A checkpoint's memory takes the place of the program, so a run would pass without having run its own.
    if (origin && flags.elf !== undefined && flags.elf !== legacy?.elf)
      throw errorAt(
        argumentFor(given, '--elf')?.loc ?? run.loc,
        `this program would not run: the checkpoint of '${origin.name}' replaces the memory`,
      );
    const { elf = legacy?.elf, seed = legacy?.seed ?? 0 } = flags;
    if (isOrigin) this.legacies.set(run, { elf, seed });
    const job: Job = {
      name: run.name,
      args,
      folder: this.folderOf(run),
      design,
      needsOwnProcess: design === undefined || flags.dpi !== undefined,
      after: origin?.name,
      timeout: timeoutOf(given) ?? this.timeout,
    };
    return { job, index, line, flags, seed };
  }

  private folderOf({ folder }: ListedRun): string {
    return asOperand(join(this.output, folder));
  }

  /** The run that `--restore @NAME` names. It is an earlier one, so there is no cycle. */
  private originOf(run: ListedRun, given: readonly Argument[]): ListedRun | undefined {
    const { value, loc } = argumentFor(given, '--restore') ?? {};
    if (!value?.startsWith('@')) return undefined;
    const [name, own] = [value.slice(1), this.places.get(run.name) ?? 0];
    const place = this.places.get(name) ?? own;
    if (place < own) return this.listed[place];
    const earlier = this.listed.slice(0, own).map((other) => other.name);
    const one = earlier.find((other) => other.startsWith(`${name}/`));
    const hint = one ? `; name one run of that entry, such as '${one}'` : suggestion(name, earlier);
    throw errorAt(loc, `no earlier run is named '${name}'${hint}`);
  }

  /** The arguments as `sluice run` takes them. */
  private lineOf({ run, given, origin, isOrigin }: Needed): Argument[] {
    const folder = this.folderOf(run);
    const line = given.flatMap((argument): Argument[] => {
      const { flag, loc } = argument;
      if (flag === '--timeout') return [];
      if (flag === '--save' && isOrigin)
        throw errorAt(loc, 'a run that others start from is saved without --save');
      if (flag === '--restore' && origin) return [{ flag, value: join(this.folderOf(origin), FILES.end) }];
      return [argument];
    });
    if (isOrigin) line.push({ flag: '--save', value: join(folder, FILES.end) });
    for (const { option, flag, file } of DEFAULT_FILES) {
      if (argumentFor(line, option) && !argumentFor(line, flag))
        line.push({ flag, value: join(folder, file) });
    }
    return line;
  }

  private check({ name, loc }: ListedRun, args: readonly string[]): Pick<Job, 'design'> & { flags: Flags } {
    try {
      const parsed = parseRun(args, this.warn);
      return { flags: parsed.flags, design: this.designOf(parsed) };
    } catch (error) {
      if (!(error instanceof SluiceError) || !error.message.startsWith('error: ')) throw error;
      throw errorAt(loc, `in '${name}': ${error.message.slice('error: '.length)}`);
    }
  }

  private designOf({ operands, flags }: Parsed): number | undefined {
    if (testbenchOf(operands) !== undefined) {
      checkScriptFlags(flags);
      return undefined;
    }
    const key = designKey(scenarioOf(operands, flags, this.terminal));
    const design = this.designs.get(key) ?? this.designs.size;
    this.designs.set(key, design);
    return design;
  }

  private readonly warn: Warn = (loc, message) => {
    const text = formatDiagnostic('warning', loc, message);
    if (!this.warned.has(text)) this.terminal.tell(text);
    this.warned.add(text);
  };
}

/** `output` is the folder for those of the runs. */
export function planRegression(path: string, output: string, flags: RegressFlags, terminal: Terminal): Plan {
  const { only, shard = WHOLE, timeout = duration(DEFAULT_TIMEOUT) } = flags;
  const listed = readList(path);
  const chosen = chosenOf(listed, only);
  const indices = new Map<ListedRun, number>();
  for (const [index, run] of chosen.entries()) if (isInShard(index, shard)) indices.set(run, index);
  const planner = new Planner(path, listed, output, timeout, terminal);
  const hash = createHash('sha256').update(JSON.stringify(chosen.map(({ name }) => name)));
  return {
    list: { name: basename(path), runs: chosen.length, hash: hash.digest('hex').slice(0, 16) },
    runs: planner.needed(indices).map((needed) => planner.plan(needed)),
  };
}
