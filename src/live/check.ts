// Checks a history against an edited design, on worker threads.
//
// Each interval is replayed from its own first checkpoint, so all can be replayed at once. If the first checkpoint is
// right and every interval arrives at the next one, the last is right too, whatever was guessed in loading them.

import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import type { Checkpoint } from '../state/history/timeline.js';
import { SluiceError } from '../support/diagnostics.js';
import { entryPoint, RUNS_FROM_SOURCE } from '../support/package.js';
import type { Life } from './life.js';
import type { Divergence } from './types.js';
import type { Answer, Job, Request } from './worker.js';

export const DEFAULT_WORKERS = Math.min(availableParallelism(), 8);
/** The intervals go out in runs, as checkpoints in one message still share their pages. */
const RUNS_PER_WORKER = 4;
const IDLE_MS = 60_000;

/** The workers that have nothing to do, with their compilers still warm. All simulations share them. */
const resting = new Map<Worker, NodeJS.Timeout>();

function hire(): Worker {
  for (const [worker, timer] of resting) {
    clearTimeout(timer);
    resting.delete(worker);
    worker.ref();
    return worker;
  }
  const start = entryPoint('live-worker');
  if (!RUNS_FROM_SOURCE) return new Worker(start, { execArgv: [] });
  // Run from its TypeScript source, a worker needs the loader too.
  const loader = pathToFileURL(createRequire(start).resolve('tsx/esm/api').replace(/cjs$/, 'mjs'));
  const [tsx, entry] = [loader, start].map((module) => `import(${JSON.stringify(module)})`);
  return new Worker(`${tsx}.then(({ register }) => register() && ${entry})`, { eval: true, execArgv: [] });
}

function rest(worker: Worker): void {
  const dismiss = (): void => void (resting.delete(worker) && worker.terminate());
  worker.postMessage({ kind: 'rest' } satisfies Request);
  resting.set(worker, setTimeout(dismiss, IDLE_MS).unref());
  worker.unref();
}

function ask(worker: Worker, request: Request): Promise<Answer> {
  return new Promise<Answer>((resolve, reject) => {
    const exit = (): void => reject(new SluiceError('error: the testbench ended its thread'));
    worker.once('message', resolve).once('error', reject).once('exit', exit).postMessage(request);
  }).finally(() => ['message', 'error', 'exit'].forEach((event) => worker.removeAllListeners(event)));
}

export interface Verdict {
  readonly intervals: number;
  /** The first one, with the last checkpoint that holds. */
  readonly divergence?: Divergence & { readonly start: Checkpoint };
}

/** Checks the checkpoints up to `life.unchecked`. What it gives after `signal` has aborted means nothing. */
export async function checkHistory(life: Life, workers: number, signal: AbortSignal): Promise<Verdict> {
  const { history, unchecked = 0, version } = life;
  const { transforms } = history;
  // If the last of them has been thinned out, the interval that took its place is checked.
  const checkpoints = history.checkpoints.filter(
    ({ snapshot }, at, all) =>
      at === 0 || snapshot.time <= unchecked || all[at - 1].snapshot.time < unchecked,
  );
  const intervals = checkpoints.length - 1;
  // Every thread must load a checkpoint in the same way, so all guessing is done here.
  for (const design of new Set(checkpoints.map(({ snapshot }) => snapshot.design)))
    transforms.resolve(design, life.design).record();

  const size = Math.ceil(intervals / (workers * RUNS_PER_WORKER));
  const runs = Array.from({ length: intervals && Math.ceil(intervals / size) }, (_, run) =>
    history.record(checkpoints[run * size], checkpoints[Math.min((run + 1) * size, intervals)]),
  );
  // The runs from this number on are of no more interest.
  const limit = new Int32Array(new SharedArrayBuffer(4)).fill(runs.length);
  const cancel = (): void => void Atomics.store(limit, 0, 0);
  signal.addEventListener('abort', cancel);
  const { design, options, scenario, testbench } = version;
  const job: Job = {
    blueprint: { design, options, scenario, testbench },
    transforms: transforms.text(),
    limit,
  };
  let divergence: Verdict['divergence'];
  let next = 0;

  const work = async (): Promise<void> => {
    const worker = hire();
    try {
      for (let first = true; next < limit[0]; first = false) {
        const run = next++;
        const answer = await ask(worker, {
          kind: 'run',
          run,
          record: runs[run],
          job: first ? job : undefined,
        });
        if (answer.fault !== undefined) throw new SluiceError(answer.fault);
        if (!answer.divergence || run >= limit[0]) continue;
        const { at, differences } = answer.divergence;
        const [start, end] = checkpoints.slice(run * size + at);
        divergence = { from: start.snapshot.cycle, to: end.snapshot.cycle, differences, start };
        Atomics.store(limit, 0, run);
      }
      rest(worker);
    } catch (error) {
      cancel();
      await worker.terminate();
      throw error;
    }
  };
  await Promise.all(runs.slice(0, workers).map(work));
  return { intervals, divergence };
}
