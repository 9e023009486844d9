// `sluice regress`.

import { lstatSync, mkdirSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeAtomically } from '../../../runtime/atomic-file.js';
import { fileFault } from '../../../runtime/errors.js';
import { STATUSES, type Job, type Status } from '../../regress/job.js';
import { toJUnit } from '../../regress/junit.js';
import { runJobs } from '../../regress/pool.js';
import {
  detailsOf,
  mergeReports,
  REPORT_FILE,
  reportOf,
  WHOLE,
  type Report,
  type RunResult,
} from '../../regress/report.js';
import { INTERRUPTED, type Ending } from '../../regress/worker-process.js';
import { formatCount, formatSeconds, secondsSince } from '../../run/figures.js';
import { errorAt } from '../../support/diagnostics.js';
import { checkWritable } from '../../support/output-file.js';
import { entryPoint } from '../../support/package.js';
import { checkDestination } from '../destination.js';
import { EXIT } from '../exit-status.js';
import type { Terminal } from '../terminal.js';
import { DEFAULT_OUTPUT, type RegressFlags } from './define.js';
import { planRegression, type Plan, type PlannedRun } from './plan.js';
import { resultOf } from './results.js';
import { commandOf } from './run-line.js';

const WORKER = fileURLToPath(entryPoint('regress-worker'));
const BAR_WIDTH = 20;
const JUNIT_FILE = 'junit.xml';

const WORDS: Readonly<Record<Status, string>> = {
  passed: 'passed',
  failed: 'failed',
  timeout: 'timed out',
  crashed: 'crashed',
  error: 'had bad input',
  skipped: 'skipped',
};

function tellResult(result: RunResult, terminal: Terminal): void {
  if (result.status === 'passed' || result.status === 'skipped') return;
  const details = detailsOf(result).map((line) => `\n  ${line.replace(/[^\P{Cc}\t]/gu, '?')}`);
  terminal.tell(`${result.status.toUpperCase()} ${result.name}${details.join('')}`);
}

async function perform(plan: Plan, flags: RegressFlags, terminal: Terminal): Promise<Report> {
  const start = performance.now();
  const planned = new Map(plan.runs.map((run) => [run.job, run]));
  const results = new Map<Job, RunResult>();
  let [compilations, wrong] = [0, 0];
  const onEnd = (job: Job, ending: Ending): void => {
    const result = resultOf(planned.get(job) as PlannedRun, ending);
    results.set(job, result);
    compilations += Number(ending.compiled);
    wrong += Number(ending.status !== 'passed');
    tellResult(result, terminal);
  };
  const progress = (): string => {
    const bar = '#'.repeat(Math.floor((BAR_WIDTH * results.size) / planned.size)).padEnd(BAR_WIDTH, '-');
    return `[${bar}] ${results.size}/${planned.size}${wrong > 0 ? `, ${wrong} not passed` : ''}`;
  };
  const { signal, onStart } = terminal.observer;
  onStart?.();
  const { jobs: workers = availableParallelism(), heapMb: heap, shard = WHOLE } = flags;
  await terminal.follow(
    runJobs([...planned.keys()], { entry: WORKER, workers, heap, signal, onEnd }),
    progress,
  );
  const runs = plan.runs
    .filter(({ index }) => index !== undefined)
    .map((run) => results.get(run.job) ?? resultOf(run, { ...INTERRUPTED, seconds: 0, compiled: false }));
  return reportOf({ list: plan.list, shard, compilations, seconds: secondsSince(start), runs });
}

/** A pipe, a device or a link stays. */
function removeReport(path: string): void {
  try {
    if (lstatSync(path, { throwIfNoEntry: false })?.isFile()) rmSync(path);
  } catch (error) {
    throw errorAt(undefined, `cannot write '${path}': ${fileFault(error)}`);
  }
}

/** Gives the function that writes them. Old ones go now, so that a regression that is killed leaves none. */
function prepareReports(folder: string, junit: string, inputs: readonly string[]): (report: Report) => void {
  const json = join(folder, REPORT_FILE);
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw errorAt(undefined, `cannot make the folder '${folder}': ${fileFault(error)}`);
  }
  for (const path of [json, junit]) {
    checkDestination(path, inputs);
    checkWritable(path);
  }
  for (const path of [json, junit, join(folder, JUNIT_FILE)]) removeReport(path);
  return (report) => {
    writeAtomically(json, `${JSON.stringify(report, undefined, 2)}\n`);
    writeAtomically(junit, toJUnit(report));
  };
}

function summarize({ counts, runs, compilations, seconds, passed }: Report, folder: string): string {
  const tally = STATUSES.filter((status) => status === 'passed' || counts[status] > 0).map(
    (status) => `${formatCount(counts[status])} ${WORDS[status]}`,
  );
  const cost = `${formatCount(compilations, 'compilation')}, ${formatSeconds(seconds)}`;
  return `${passed ? '' : 'FAILED, '}${formatCount(runs.length, 'run')}: ${tally.join(', ')} (${cost}; see ${folder})`;
}

function statusOf({ passed, counts }: Report): number {
  if (passed) return EXIT.passed;
  return counts.error > 0 && counts.failed + counts.timeout + counts.crashed === 0
    ? EXIT.badInput
    : EXIT.failed;
}

export async function regressCommand(
  operands: readonly string[],
  flags: RegressFlags,
  terminal: Terminal,
): Promise<number> {
  const { output = DEFAULT_OUTPUT, shard } = flags;
  // Shards that share a file system then share no file.
  const folder = shard ? join(output, `shard-${shard.index}-of-${shard.count}`) : output;
  const { junit = join(folder, JUNIT_FILE) } = flags;
  let report: Report;
  if (flags.merge) {
    report = mergeReports(operands);
    for (const result of report.runs) tellResult(result, terminal);
    prepareReports(folder, junit, operands)(report);
  } else {
    if (operands.length > 1) throw errorAt(undefined, 'give one list, or --merge and reports');
    const plan = planRegression(operands[0], join(folder, 'runs'), flags, terminal);
    if (flags.list) {
      terminal.print(plan.runs.map(({ job, line }) => `${job.name}: ${commandOf(line)}\n`).join(''));
      return EXIT.passed;
    }
    const write = prepareReports(folder, junit, operands);
    report = await perform(plan, flags, terminal);
    write(report);
  }
  if (flags.json) terminal.print(`${JSON.stringify(report)}\n`);
  terminal.tell(summarize(report, folder));
  return terminal.isStopped ? EXIT.interrupted : statusOf(report);
}
