// A run's log. Each write goes to the file at once, so that a crash loses nothing.

import { appendFileSync, closeSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { fileFault } from '../../runtime/errors.js';
import { FILES } from './job.js';

/** A run that prints until its time is up must not fill the disk for the others. */
const MAX_MEGABYTES = 100;

export class Log {
  /** Why a write failed. */
  fault: string | undefined;
  private descriptor: number | undefined;
  private room = MAX_MEGABYTES * 2 ** 20;
  private readonly path: string;

  constructor(folder: string) {
    this.path = join(folder, FILES.log);
  }

  write(content: Buffer | string): void {
    if (this.room < 0) return;
    this.room -= content.length;
    try {
      this.descriptor ??= openSync(this.path, 'a');
      appendFileSync(this.descriptor, this.room < 0 ? `\n[the log ends at ${MAX_MEGABYTES} MB]\n` : content);
    } catch (error) {
      this.fault = `cannot write '${this.path}': ${fileFault(error)}`;
    }
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}
