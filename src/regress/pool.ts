// Runs jobs on a pool of processes. Unlike a thread, a process can abort or be killed without harm to the others.

import type { Job } from './job.js';
import { Queue } from './queue.js';
import { WorkerProcess, type Ending, type WorkerOptions } from './worker-process.js';

export interface PoolOptions extends WorkerOptions {
  readonly workers: number;
  /** Kills the jobs that are running, and starts no more. */
  readonly signal: AbortSignal | undefined;
  onEnd(job: Job, ending: Ending): void;
}

export async function runJobs(jobs: readonly Job[], options: PoolOptions): Promise<void> {
  const { signal, onEnd } = options;
  const queue = new Queue(jobs);
  const processes: (WorkerProcess | undefined)[] = Array.from({
    length: Math.min(options.workers, jobs.length),
  });
  /** By place in `processes`. Each gives that place. */
  const running = new Map<number, Promise<number>>();

  const finish = (job: Job, ending: Ending): void => {
    onEnd(job, ending);
    if (ending.status === 'passed') return queue.release(job);
    const message = `it starts from '${job.name}', which did not pass`;
    for (const next of queue.abandon(job))
      onEnd(next, { status: 'skipped', message, seconds: 0, compiled: false });
  };

  const employ = (place: number): void => {
    const known = processes[place]?.isAlive ? processes[place] : undefined;
    const job = queue.take(known?.held ?? new Set());
    if (!job) return;
    const worker = (processes[place] = known ?? new WorkerProcess(options));
    const drop = [...worker.held].filter((design) => design !== job.design && !queue.isNeeded(design));
    const ended = worker.perform({ job, drop }).then((ending) => finish(job, ending));
    running.set(
      place,
      ended.then(() => place),
    );
  };

  const killAll = (): void => processes.forEach((worker) => worker?.kill());
  signal?.addEventListener('abort', killAll);
  try {
    for (;;) {
      for (const place of processes.keys()) if (!running.has(place) && !signal?.aborted) employ(place);
      if (running.size === 0) return;
      running.delete(await Promise.race(running.values()));
    }
  } finally {
    signal?.removeEventListener('abort', killAll);
    killAll();
  }
}
