// What the report says of a run that has ended, and the command that replays it.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { FILES, type Verdict } from '../../regress/job.js';
import type { RunResult } from '../../regress/report.js';
import type { Ending } from '../../regress/worker-process.js';
import { changesForm } from '../run/forms.js';
import type { PlannedRun } from './plan.js';
import { argumentFor, commandOf } from './run-line.js';

/** What a checkpoint has taken in, or what would start again from it. */
const SPENT = new Set(['--restore', '--transforms', '--send', '--cycles', '--save', '--checkpoint-every']);

/** From the checkpoint, unless the run has state that none holds: a script's, or how far sampling has come. */
function replayOf({ job, line, flags }: PlannedRun, verdict: Verdict): string {
  const { status, cycles = 0, savedCycle, firstCycle = 0 } = verdict;
  // What a `-f` list says cannot be taken back.
  const isListed = ['send', 'transforms'].some((key) => key in flags && !argumentFor(line, `--${key}`));
  if (savedCycle === undefined || job.needsOwnProcess || changesForm(flags) || isListed)
    return commandOf(line);
  const rest = line.filter(({ flag = '' }) => !SPENT.has(flag));
  rest.push({ flag: '--restore', value: join(job.folder, FILES.before) });
  // A run that was out of time may never end, so its replay stops where it did.
  const last = status === 'timeout' && cycles > 0 ? cycles : firstCycle + (flags.cycles ?? Infinity);
  if (last < Infinity) rest.push({ flag: '--cycles', value: String(last - savedCycle) });
  return commandOf(rest);
}

export function resultOf(run: PlannedRun, ending: Ending): RunResult {
  const { job, flags, line, seed, index = -1 } = run;
  const { status, message, cycles, seconds, savedCycle } = ending;
  const log = join(job.folder, FILES.log);
  const wentWrong = status !== 'passed' && status !== 'skipped';
  const isSaved = wentWrong && savedCycle !== undefined;
  return {
    index,
    name: job.name,
    status,
    message,
    seed,
    jitter: flags.jitter,
    cycles,
    seconds,
    log: status !== 'skipped' && existsSync(log) ? log : undefined,
    checkpoint: isSaved ? { path: join(job.folder, FILES.before), cycle: savedCycle } : undefined,
    command: commandOf(line),
    replay: wentWrong ? replayOf(run, ending) : undefined,
  };
}
