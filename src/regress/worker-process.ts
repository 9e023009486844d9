// A worker as the pool sees it: a process that does one job at a time, and may die or hang in it.

import { fork, type ChildProcess } from 'node:child_process';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { readCheckpoint } from '../../runtime/checkpoint/file.js';
import { fileFault, SluiceError } from '../../runtime/errors.js';
import { formatSeconds, secondsSince } from '../run/figures.js';
import { FILES, MAX_TIMER_MS, type Job, type News, type Order, type Verdict } from './job.js';
import { Log } from './log.js';

export interface WorkerOptions {
  /** The module that a worker runs. */
  readonly entry: string;
  /** Megabytes of JavaScript heap. */
  readonly heap: number | undefined;
}

export interface Ending extends Verdict {
  readonly seconds: number;
  readonly compiled: boolean;
}

/** How long after its time limit a run may take to notice, before its process is killed. */
const GRACE_MS = 2000;
/** What compiling, and saving a checkpoint, may take even if a run's limit is shorter. */
const CHORE_MS = 600_000;
/** How long to wait for the last output of a process, whose own children may keep its pipes open. */
const DRAIN_MS = 1000;
const TAIL_LENGTH = 20_000;

export const INTERRUPTED: Verdict = { status: 'skipped', message: 'the regression was interrupted' };

interface Turn {
  readonly job: Job;
  readonly log: Log;
  readonly resolve: (ending: Ending) => void;
  start: number;
  compiled: boolean;
  firstCycle?: number;
  /** The end of what the process itself has written. */
  tail: string;
  /** Set when the reason for the process's end is known before it. */
  verdict?: Verdict;
}

function verdictOnDeath({ job, tail }: Turn, code: number | null, signal: string | null): Verdict {
  if (signal === 'SIGINT') return INTERRUPTED;
  if (/heap out of memory/.test(tail))
    return { status: 'crashed', message: 'it ran out of memory (see --heap-mb)' };
  if (signal === 'SIGKILL')
    return { status: 'crashed', message: 'its process was killed, perhaps for lack of memory' };
  if (signal) return { status: 'crashed', message: `its process died of ${signal}` };
  if (job.design !== undefined)
    return { status: 'crashed', message: `its process exited with status ${code}` };
  if (code === 0) return { status: 'passed' };
  const message = `the testbench exited with status ${code}\n${tail.trimEnd().split('\n').at(-1)}`.trimEnd();
  return { status: code === 2 ? 'error' : 'failed', message };
}

function savedCycleOf({ folder }: Job): number | undefined {
  const path = join(folder, FILES.before);
  try {
    return existsSync(path) ? readCheckpoint(path).cycle : undefined;
  } catch (error) {
    if (!(error instanceof SluiceError)) throw error;
    return undefined;
  }
}

export class WorkerProcess {
  /** The designs that it has compiled. */
  readonly held = new Set<number>();
  isAlive = true;
  private readonly child: ChildProcess;
  private turn: Turn | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor({ entry, heap }: WorkerOptions) {
    const execArgv = [...process.execArgv, ...(heap ? [`--max-old-space-size=${heap}`] : [])];
    this.child = fork(entry, { execArgv, stdio: ['ignore', 'pipe', 'pipe', 'ipc'] });
    for (const stream of [this.child.stdout, this.child.stderr])
      stream?.on('data', (bytes) => this.overhear(bytes));
    this.child
      .on('message', (news: News) => this.hear(news))
      .on('error', (error) => {
        if (this.child.pid === undefined)
          this.kill({ status: 'crashed', message: `cannot start a process: ${error.message}` });
      })
      .on('exit', (code, signal) => {
        this.isAlive = false;
        clearTimeout(this.timer);
        this.timer = setTimeout(() => this.bury(code, signal), DRAIN_MS);
      })
      .on('close', (code, signal) => this.bury(code, signal));
  }

  /** It never rejects. */
  perform(order: Order): Promise<Ending> {
    const { job, drop } = order;
    for (const design of drop) this.held.delete(design);
    if (job.design !== undefined) this.held.add(job.design);
    return new Promise((resolve) => {
      try {
        mkdirSync(job.folder, { recursive: true });
        for (const file of Object.values(FILES)) rmSync(join(job.folder, file), { force: true });
      } catch (error) {
        const message = `cannot write in '${job.folder}': ${fileFault(error)}`;
        return resolve({ status: 'error', message, seconds: 0, compiled: false });
      }
      this.turn = {
        job,
        log: new Log(job.folder),
        resolve,
        start: performance.now(),
        compiled: false,
        tail: '',
      };
      this.allowChore(job, 'compiling');
      if (this.child.connected) this.child.send(order);
    });
  }

  /** `verdict` is for the job at hand, if there is one. */
  kill(verdict = INTERRUPTED): void {
    if (this.turn) this.turn.verdict ??= verdict;
    this.isAlive = false;
    // A process that failed to start has no id to signal.
    if (this.child.pid !== undefined) this.child.kill('SIGKILL');
  }

  private allow(milliseconds: number, message: string): void {
    clearTimeout(this.timer);
    if (milliseconds <= MAX_TIMER_MS)
      this.timer = setTimeout(() => this.kill({ status: 'timeout', message }), milliseconds);
  }

  private allowChore({ timeout }: Job, chore: string): void {
    const limit = Math.max(timeout, CHORE_MS);
    this.allow(limit, `${chore} took more than ${formatSeconds(limit / 1000)}`);
  }

  private hear(news: News): void {
    const { turn } = this;
    if (!turn) return;
    const { job } = turn;
    switch (news.kind) {
      case 'started': {
        [turn.start, turn.compiled] = [performance.now(), news.compiled];
        const message = `it hung past its time limit of ${formatSeconds(job.timeout / 1000)}, and was killed`;
        return this.allow(job.timeout + GRACE_MS, message);
      }
      case 'joined':
        turn.firstCycle = news.firstCycle;
        return;
      case 'saving':
        return this.allowChore(job, 'saving a checkpoint');
      case 'ended': {
        // Such a process is ended first, so that the log has all that it wrote.
        const isSpent = job.needsOwnProcess || news.verdict.status === 'crashed';
        return isSpent ? this.kill(news.verdict) : this.end(news.verdict);
      }
    }
  }

  private overhear(bytes: Buffer): void {
    if (!this.turn) return;
    this.turn.log.write(bytes);
    this.turn.tail = (this.turn.tail + bytes.toString()).slice(-TAIL_LENGTH);
  }

  private bury(code: number | null, signal: string | null): void {
    const { turn, child } = this;
    this.isAlive = false;
    clearTimeout(this.timer);
    for (const stream of [child.stdout, child.stderr]) stream?.destroy();
    if (!turn) return;
    const verdict = turn.verdict ?? verdictOnDeath(turn, code, signal);
    this.end({
      firstCycle: turn.firstCycle,
      ...verdict,
      savedCycle: verdict.savedCycle ?? savedCycleOf(turn.job),
    });
  }

  private end(verdict: Verdict): void {
    const { log, resolve, start, compiled } = this.turn as Turn;
    this.turn = undefined;
    clearTimeout(this.timer);
    log.close();
    resolve({ ...verdict, seconds: secondsSince(start), compiled });
  }
}
