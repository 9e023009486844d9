// From a list to the jobs of one shard, each checked before any runs, and the commands that replay them.

import { createHash } from 'node:crypto';
import { basename, dirname, join } from 'node:path';
import { InvalidArgumentError } from 'commander';
import { designKey } from '../../regress/compiled-design.js';
import { FILES, type Job, type Verdict } from '../../regress/job.js';
import { readList, type ListedRun } from '../../regress/list.js';
import { matches } from '../../regress/patterns.js';
import { isInShard, WHOLE, type Report } from '../../regress/report.js';
import { errorAt, formatDiagnostic, SluiceError, suggestion, type Warn } from '../../support/diagnostics.js';
import type { CheckpointFlags } from '../checkpoint-options.js';
import type { Flags } from '../flags.js';
import { duration } from '../lec-options.js';
import { isScript, scenarioOf } from '../scenario.js';
import type { Terminal } from '../terminal.js';
import { DEFAULT_TIMEOUT_MINUTES, type RegressFlags } from './define.js';
import { argumentsOf, commandOf, parseRun, wordsOf, type Argument } from './run-line.js';

export interface PlannedRun {
  readonly job: Job;
  /** Its place among the chosen runs. One that only makes a checkpoint for this shard's has none. */
  readonly index: number | undefined;
  readonly line: readonly Argument[];
  readonly flags: Flags & CheckpointFlags & { readonly reseed?: number };
}

export interface Plan {
  readonly list: Report['list'];
  readonly runs: readonly PlannedRun[];
}

/** What a checkpoint has taken in, or what would start again from it. */
const SPENT = new Set(['--restore', '--transforms', '--send', '--seed', '--reseed', '--cycles', '--save']);

function chosenOf(runs: readonly ListedRun[], only: readonly string[] | undefined): readonly ListedRun[] {
  if (!only) return runs;
  const fits = (name: string, pattern: string): boolean =>
    matches(name, pattern) || matches(name, `${pattern}/*`);
  for (const pattern of only.filter((wanted) => !runs.some(({ name }) => fits(name, wanted)))) {
    const names = new Set(runs.flatMap(({ name }) => [name.split('/')[0], name]));
    throw errorAt(undefined, `no run is named '${pattern}'${suggestion(pattern, names)}`);
  }
  return runs.filter(({ name }) => only.some((pattern) => fits(name, pattern)));
}

const lastOf = (line: readonly Argument[], flag: string): Argument | undefined =>
  line.findLast((argument) => argument.flag === flag);

class Planner {
  private readonly places: ReadonlyMap<string, number>;
  private readonly designs = new Map<string, number>();
  private readonly warned = new Set<string>();

  constructor(
    private readonly path: string,
    private readonly listed: readonly ListedRun[],
    private readonly output: string,
    private readonly timeout: number,
    private readonly terminal: Terminal,
  ) {
    this.places = new Map(listed.map(({ name }, place) => [name, place]));
  }

  /** The run that `--restore @NAME` names. It is an earlier one, so there is no cycle. */
  originOf(run: ListedRun, line = this.lineOf(run)): ListedRun | undefined {
    const { value, loc } = lastOf(line, '--restore') ?? {};
    if (!value?.startsWith('@')) return undefined;
    const [name, own] = [value.slice(1), this.places.get(run.name) ?? 0];
    const place = this.places.get(name) ?? own;
    if (place < own) return this.listed[place];
    const earlier = this.listed.slice(0, own).map((other) => other.name);
    const one = earlier.find((other) => other.startsWith(`${name}/`));
    const hint = one ? `; name one run of that entry, such as '${one}'` : suggestion(name, earlier);
    throw errorAt(loc, `no earlier run is named '${name}'${hint}`);
  }

  plan(run: ListedRun, index: number | undefined, isOrigin: boolean): PlannedRun {
    const folder = join(this.output, run.folder);
    const given = this.lineOf(run);
    const origin = this.originOf(run, given);
    if (origin) this.checkProgram(given, origin);
    const line = given.flatMap((argument): Argument[] => {
      const { flag, loc } = argument;
      if (flag === '--timeout') return [];
      if (flag === '--save' && isOrigin)
        throw errorAt(loc, 'a run that others start from is saved without --save');
      if (flag === '--restore' && origin)
        return [{ flag, value: join(this.output, origin.folder, FILES.end) }];
      // Runs that all went on with the checkpoint's random numbers would be the same run.
      return [flag === '--seed' && lastOf(given, '--restore') ? { ...argument, flag: '--reseed' } : argument];
    });
    if (isOrigin) line.push({ flag: '--save', value: join(folder, FILES.end) });
    if (lastOf(line, '--lockstep') && !lastOf(line, '--lockstep-save'))
      line.push({ flag: '--lockstep-save', value: join(folder, 'mismatch.ckpt') });
    const [args, timeout] = [wordsOf(line), this.timeoutOf(given)];
    try {
      const { operands, flags } = parseRun(args, this.warn);
      const design = isScript(operands[0] ?? '') ? undefined : this.designOf(operands, flags);
      const needsOwnProcess = design === undefined || flags.dpi !== undefined;
      const job = { name: run.name, args, folder, design, needsOwnProcess, after: origin?.name, timeout };
      return { job, index, line, flags };
    } catch (error) {
      if (!(error instanceof SluiceError) || !error.message.startsWith('error: ')) throw error;
      throw errorAt(run.loc, `in '${run.name}': ${error.message.slice('error: '.length)}`);
    }
  }

  private readonly warn: Warn = (loc, message) => {
    const text = formatDiagnostic('warning', loc, message);
    if (this.warned.size < this.warned.add(text).size) this.terminal.tell(text);
  };

  private lineOf({ words, folder }: ListedRun): Argument[] {
    return argumentsOf(words, { list: dirname(this.path), run: join(this.output, folder) });
  }

  /** A checkpoint's memory takes the place of the program, so a run would pass without having run its own. */
  private checkProgram(line: readonly Argument[], origin: ListedRun): void {
    const elf = lastOf(line, '--elf');
    if (!elf) return;
    let first: ListedRun | undefined = origin;
    while (first && !lastOf(this.lineOf(first), '--elf')) first = this.originOf(first);
    if (!first || lastOf(this.lineOf(first), '--elf')?.value !== elf.value)
      throw errorAt(
        elf.loc,
        `this program would not run: the checkpoint of '${origin.name}' replaces the memory`,
      );
  }

  private timeoutOf(line: readonly Argument[]): number {
    const { value, loc } = lastOf(line, '--timeout') ?? {};
    try {
      return value === undefined ? this.timeout : duration(value);
    } catch (error) {
      throw error instanceof InvalidArgumentError
        ? errorAt(loc, `'${value}' is no time limit. ${error.message}`)
        : error;
    }
  }

  private designOf(operands: readonly string[], flags: Flags): number {
    const key = designKey(scenarioOf(operands, flags, this.terminal));
    const design = this.designs.get(key) ?? this.designs.size;
    this.designs.set(key, design);
    return design;
  }
}

/** `output` is the folder for those of the runs. */
export function planRegression(path: string, output: string, flags: RegressFlags, terminal: Terminal): Plan {
  const listed = readList(path);
  const planner = new Planner(
    path,
    listed,
    output,
    flags.timeout ?? DEFAULT_TIMEOUT_MINUTES * 60_000,
    terminal,
  );
  const chosen = chosenOf(listed, flags.only);
  const indices = new Map<ListedRun, number>();
  for (const [index, run] of chosen.entries())
    if (isInShard(index, flags.shard ?? WHOLE)) indices.set(run, index);

  const origins = new Set<ListedRun | undefined>();
  const isNeeded = (run: ListedRun): boolean => indices.has(run) || origins.has(run);
  for (const run of listed.toReversed()) if (isNeeded(run)) origins.add(planner.originOf(run));
  const hash = createHash('sha256').update(JSON.stringify(chosen.map(({ name }) => name)));
  return {
    list: { name: basename(path), runs: chosen.length, hash: hash.digest('hex').slice(0, 16) },
    runs: listed.filter(isNeeded).map((run) => planner.plan(run, indices.get(run), origins.has(run))),
  };
}

/** From the checkpoint, unless the run has state that none holds: a script's, or how far sampling has come. */
export function replayOf({ job, line, flags }: PlannedRun, { savedCycle, firstCycle = 0 }: Verdict): string {
  const changesForm = Object.keys(flags).some((key) => key === 'switchAt' || key.startsWith('sample'));
  const rest = line.filter(({ flag = '' }) => !SPENT.has(flag));
  // What a `-f` list says cannot be taken back.
  const spent = ['send', 'reseed', 'transforms'].some((key) => key in flags && !lastOf(line, `--${key}`));
  if (savedCycle === undefined || job.needsOwnProcess || changesForm || spent) return commandOf(line);
  rest.push({ flag: '--restore', value: join(job.folder, FILES.before) });
  if (flags.cycles !== undefined)
    rest.push({ flag: '--cycles', value: String(firstCycle + flags.cycles - savedCycle) });
  return commandOf(rest);
}
