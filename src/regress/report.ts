// The report of a regression or of one shard: its JSON form, and how those of the shards become one.

import { statSync } from 'node:fs';
import { join } from 'node:path';
import { errorAt, readSource } from '../support/diagnostics.js';
import { STATUSES, type Status } from './job.js';

const REPORT_FORMAT = 1;
export const REPORT_FILE = 'report.json';
const LISTED_SHARDS = 20;

export interface RunResult {
  /** Its place among the runs of all shards. */
  readonly index: number;
  readonly name: string;
  readonly status: Status;
  readonly message?: string;
  readonly seed: number;
  readonly jitter?: number;
  readonly cycles?: number;
  readonly seconds: number;
  readonly log?: string;
  readonly checkpoint?: { readonly path: string; readonly cycle: number };
  /** The whole run, as a command for a shell. */
  readonly command: string;
  /** The same from the checkpoint on, for a run that went wrong. */
  readonly replay?: string;
}

export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly count: number;
}

export interface Report {
  readonly format: typeof REPORT_FORMAT;
  /** The list's file name, and the number and a hash of the names of the runs that all shards share out. */
  readonly list: { readonly name: string; readonly runs: number; readonly hash: string };
  readonly shard: Shard;
  readonly passed: boolean;
  readonly counts: Readonly<Record<Status, number>>;
  readonly compilations: number;
  /** Real time. Of merged shards, the longest. */
  readonly seconds: number;
  readonly runs: readonly RunResult[];
}

export const WHOLE: Shard = { index: 1, count: 1 };

/** Runs are dealt out in turn, and each round starts one shard later, so that none gets all of one axis value. */
export function isInShard(run: number, { index, count }: Shard): boolean {
  return (run + Math.floor(run / count)) % count === index - 1;
}

export function reportOf(parts: Omit<Report, 'format' | 'passed' | 'counts'>): Report {
  const { list, shard, compilations, seconds } = parts;
  const runs = parts.runs.toSorted((a, b) => a.index - b.index);
  const counts = Object.fromEntries(STATUSES.map((status) => [status, 0])) as Record<Status, number>;
  for (const { status } of runs) counts[status]++;
  const passed = counts.passed === runs.length;
  return { format: REPORT_FORMAT, list, shard, passed, counts, compilations, seconds, runs };
}

function isResult(run: Partial<RunResult> | null): boolean {
  return (
    STATUSES.includes(run?.status as Status) &&
    [run?.index, run?.seed, run?.seconds].every(Number.isFinite) &&
    [run?.name, run?.command, run?.message ?? '', run?.replay ?? '', run?.log ?? ''].every(
      (text) => typeof text === 'string',
    )
  );
}

function readReport(path: string): Report {
  const { text } = readSource(path);
  let report: Partial<Report> | null = null;
  try {
    report = JSON.parse(text);
  } catch {
    // It is refused below.
  }
  const { format = 0, list, shard, runs, compilations, seconds } = report ?? {};
  if (format > REPORT_FORMAT) throw errorAt(undefined, `'${path}' is of a newer Sluice; upgrade this one`);
  const isWhole =
    format === REPORT_FORMAT &&
    [list?.name, list?.hash].every((part) => typeof part === 'string') &&
    [list?.runs, shard?.index, shard?.count, compilations].every(Number.isSafeInteger) &&
    Number.isFinite(seconds) &&
    Array.isArray(runs) &&
    runs.every(isResult);
  if (!isWhole) throw errorAt(undefined, `'${path}' is not a report of 'sluice regress'`);
  return report as Report;
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Each path is a report or its folder. A run that nobody reported must not look like a pass, so all must be there. */
export function mergeReports(paths: readonly string[]): Report {
  const reports = paths.map((path) => readReport(isFolder(path) ? join(path, REPORT_FILE) : path));
  const [{ list, shard }] = reports;
  const seen = new Map<number, string>();
  for (const [at, report] of reports.entries()) {
    const [path, { index, count }] = [paths[at], report.shard];
    if (report.list.hash !== list.hash)
      throw errorAt(undefined, `'${paths[0]}' and '${path}' are of different lists`);
    if (count !== shard.count)
      throw errorAt(
        undefined,
        `'${paths[0]}' is one of ${shard.count} shards, but '${path}' is one of ${count}`,
      );
    if (seen.has(index))
      throw errorAt(undefined, `'${seen.get(index)}' and '${path}' are both shard ${index}/${count}`);
    seen.set(index, path);
  }
  const missing: string[] = [];
  for (let index = 1; index <= shard.count && missing.length < LISTED_SHARDS; index++) {
    if (!seen.has(index)) missing.push(`${index}/${shard.count}`);
  }
  if (missing.length > 0) throw errorAt(undefined, `there is no report of shard ${missing.join(', ')}`);
  const runs = reports.flatMap((report) => report.runs);
  if (runs.length !== list.runs || new Set(runs.map(({ index }) => index)).size !== list.runs)
    throw errorAt(undefined, `the reports do not have each of the list's ${list.runs} runs once`);
  const compilations = reports.reduce((sum, report) => sum + report.compilations, 0);
  const seconds = reports.reduce((most, report) => Math.max(most, report.seconds), 0);
  return reportOf({ list, shard: WHOLE, compilations, seconds, runs });
}

/** What it takes to look into a run that did not pass, as lines. */
export function detailsOf({ message = '', seed, jitter, log, replay }: RunResult): string[] {
  const seeds = `seed: ${seed}${jitter === undefined ? '' : `, jitter ${jitter}`}`;
  const lines = [
    ...message.split('\n'),
    replay && seeds,
    log && `log: ${log}`,
    replay && `replay: ${replay}`,
  ];
  return lines.filter((line): line is string => Boolean(line));
}
