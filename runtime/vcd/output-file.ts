// A file written through a buffer that callers fill in place.

import { closeSync, openSync, writeFileSync } from 'node:fs';
import { fileFault, SluiceError } from '../errors.js';

const BUFFER_BYTES = 2 ** 18;

export class OutputFile {
  bytes = Buffer.allocUnsafe(BUFFER_BYTES);
  /** How much of `bytes` is filled. */
  length = 0;
  private written = 0;
  private readonly descriptor: number;

  /** `place` starts the message if writing fails. */
  constructor(
    private readonly path: string,
    private readonly place: string,
  ) {
    this.descriptor = this.attempt(() => openSync(path, 'w'));
  }

  get size(): number {
    return this.written + this.length;
  }

  /** Makes room in `bytes` for `count` more. */
  reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    this.flush();
    if (count > this.bytes.length) this.bytes = Buffer.allocUnsafe(count);
  }

  write(text: string): void {
    this.reserve(Buffer.byteLength(text));
    this.length += this.bytes.write(text, this.length);
  }

  flush(): void {
    const filled = this.bytes.subarray(0, this.length);
    this.written += this.length;
    this.length = 0;
    if (filled.length > 0) this.attempt(() => writeFileSync(this.descriptor, filled));
  }

  close(): void {
    try {
      this.flush();
    } finally {
      closeSync(this.descriptor);
    }
  }

  private attempt<T>(operation: () => T): T {
    try {
      return operation();
    } catch (error) {
      throw new SluiceError(`${this.place}error: cannot write '${this.path}': ${fileFault(error)}`);
    }
  }
}
