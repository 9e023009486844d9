// Standard output and standard error, the progress line and Ctrl-C.
//
// Writes are synchronous: a simulation seldom yields, so a stream would queue its output without bound.

import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { fileFault } from '../../runtime/errors.js';
import { formatCount, formatSpeed, secondsSince } from '../run/figures.js';
import type { Observer } from '../run/scenario.js';
import { errorAt, formatDiagnostic, type Warn } from '../support/diagnostics.js';

const STDOUT = 1;
const STDERR = 2;
const ERASE_LINE = '\r\x1b[K';
const NEWLINE = 10;
/** A shorter run shows no progress line. */
const QUIET_SECONDS = 1;
const PROGRESS_MS = 200;

function writeAll(descriptor: number, bytes: Buffer): void {
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      // The pipe is full and does not block, so sleep for a millisecond.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export function describeProgress(cycles: number, seconds: number): string {
  return cycles > 0 ? `${formatCount(cycles, 'cycle')}, ${formatSpeed(cycles, seconds)}` : '';
}

export class Terminal {
  /** Whoever read standard output has gone, as `head` does. */
  isOutputClosed = false;
  /** The design's output has left the cursor in the middle of a line. */
  isMidLine = false;
  private readonly stopper = new AbortController();
  private readonly showsProgress = isatty(STDERR) && process.env.TERM !== 'dumb';
  private readonly sharesScreen = isatty(STDOUT) && isatty(STDERR);
  private isProgressShown = false;
  private isCatching = false;

  readonly observer: Observer = {
    signal: this.stopper.signal,
    onNote: (message) => this.tell(`note: ${message}`),
    onStart: () => this.catchSignals(),
    onProgress: (cycles, seconds) => this.showStatus(describeProgress(cycles, seconds), seconds),
  };

  readonly warn: Warn = (loc, message) => this.tell(formatDiagnostic('warning', loc, message));

  get isStopped(): boolean {
    return this.stopper.signal.aborted;
  }

  /** Writes to standard output. */
  print(content: Buffer | string): void {
    if (this.isOutputClosed || content.length === 0) return;
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    this.eraseProgress();
    try {
      writeAll(STDOUT, bytes);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EPIPE') {
        throw errorAt(undefined, `cannot write the output: ${fileFault(error)}`);
      }
      this.isOutputClosed = true;
      this.stopper.abort();
    }
    this.isMidLine = this.sharesScreen && bytes.at(-1) !== NEWLINE;
  }

  /** Writes a line to standard error. */
  tell(line: string): void {
    this.eraseProgress();
    this.writeError(`${this.isMidLine ? '\n' : ''}${line}\n`);
    this.isMidLine = false;
  }

  /** Shows what is going on, in a line that the next one replaces. */
  showStatus(text: string, seconds: number): void {
    if (!this.showsProgress || this.isMidLine || seconds < QUIET_SECONDS) return;
    this.writeError(`${ERASE_LINE}${text}${text && ', '}${seconds.toFixed(0)} s (Ctrl-C stops)`);
    this.isProgressShown = true;
  }

  /** Shows what `status` says for as long as the work goes on. */
  async follow<T>(work: Promise<T>, status: () => string): Promise<T> {
    const start = performance.now();
    const timer = setInterval(() => this.showStatus(status(), secondsSince(start)), PROGRESS_MS);
    try {
      return await work;
    } finally {
      clearInterval(timer);
      this.eraseProgress();
    }
  }

  eraseProgress(): void {
    if (this.isProgressShown) this.writeError(ERASE_LINE);
    this.isProgressShown = false;
  }

  /** Leaves the cursor at the start of a line. */
  endLine(): void {
    if (this.isMidLine) this.writeError('\n');
    this.isMidLine = false;
  }

  /** From now on Ctrl-C no longer ends the process, but stops the run at the end of a slice. */
  protected catchSignals(): void {
    if (this.isCatching) return;
    this.isCatching = true;
    const stop = (): void => this.stopper.abort();
    process.once('SIGINT', stop).once('SIGTERM', stop);
  }

  private writeError(text: string): void {
    try {
      writeAll(STDERR, Buffer.from(text));
    } catch {
      // There is nowhere left to report this, and the exit status still tells the result.
    }
  }
}
