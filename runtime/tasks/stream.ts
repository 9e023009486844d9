// Buffered reading and writing of one open file.

import { closeSync, fstatSync, openSync, readSync, writeSync } from 'node:fs';
import { fileFault, SluiceError } from '../errors.js';
import type { OpenFile } from './state.js';

export const EOF = -1;
export const STANDARD_INPUT = '/dev/stdin';

const BUFFER_BYTES = 2 ** 16;
const RETRY_MS = 5;

/** Bytes, one at a time. */
export interface ByteSource {
  /** The next byte, or `EOF`. */
  peek(): number;
  get(): number;
}

/** Repeats an operation on a pipe or terminal until that is ready. */
function whenReady(operation: () => number): number {
  for (;;) {
    try {
      return operation();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}

/** At most one of the two buffers holds anything. */
export class Stream implements ByteSource {
  private readonly descriptor: number;
  private readonly seekable: boolean;
  private input?: Buffer;
  private next = 0;
  private filled = 0;
  /** Bytes not yet written, which end at the file's position. */
  private output = '';

  /** With `sink`, what is written goes there and no file is opened. */
  constructor(
    readonly file: OpenFile,
    private readonly sink?: (bytes: string) => void,
  ) {
    const standard = sink !== undefined || file.path === STANDARD_INPUT;
    this.descriptor = standard ? 0 : openSync(file.path, file.mode);
    this.seekable = !standard && fstatSync(this.descriptor).isFile();
    if (this.seekable && file.mode === 'a') file.position = this.size();
  }

  get readable(): boolean {
    return !this.sink && /[r+]/.test(this.file.mode);
  }

  get writable(): boolean {
    return this.file.mode !== 'r';
  }

  peek(): number {
    const { pushedBack } = this.file;
    if (pushedBack.length > 0) return pushedBack[pushedBack.length - 1];
    if (this.next === this.filled) this.fill();
    if (this.next < this.filled) return this.input![this.next];
    this.file.ended = true;
    return EOF;
  }

  get(): number {
    const byte = this.peek();
    if (byte !== EOF && this.file.pushedBack.pop() === undefined) {
      this.next++;
      this.file.position++;
    }
    return byte;
  }

  unget(byte: number): void {
    this.file.pushedBack.push(byte);
    this.file.ended = false;
  }

  write(bytes: string): void {
    if (this.sink) return this.sink(bytes);
    if (this.output === '') this.seek(0, this.file.mode.startsWith('a') ? 'end' : 'here');
    this.output += bytes;
    this.file.position += bytes.length;
    if (this.output.length >= BUFFER_BYTES) this.flush();
  }

  tell(): number {
    return this.seekable ? this.file.position - this.file.pushedBack.length : EOF;
  }

  /** Whether it could be done. */
  seek(offset: number, from: 'start' | 'here' | 'end'): boolean {
    if (!this.seekable) return false;
    this.flush();
    const position = offset + (from === 'start' ? 0 : from === 'here' ? this.tell() : this.size());
    if (position < 0) return false;
    Object.assign(this.file, { position, pushedBack: [], ended: false });
    this.next = this.filled = 0;
    return true;
  }

  flush(): void {
    if (this.output === '') return;
    const bytes = Buffer.from(this.output, 'latin1');
    this.output = '';
    for (let done = 0; done < bytes.length;) {
      const left = bytes.length - done;
      const at = this.seekable ? this.file.position - left : null;
      done += this.attempt('write', () => writeSync(this.descriptor, bytes, done, left, at));
    }
  }

  close(): void {
    try {
      this.flush();
    } finally {
      if (this.descriptor !== 0) closeSync(this.descriptor);
    }
  }

  private size(): number {
    return fstatSync(this.descriptor).size;
  }

  private fill(): void {
    this.flush();
    const input = (this.input ??= Buffer.allocUnsafe(BUFFER_BYTES));
    const at = this.seekable ? this.file.position : null;
    this.filled = this.attempt('read', () => readSync(this.descriptor, input, 0, BUFFER_BYTES, at));
    this.next = 0;
  }

  private attempt(verb: string, operation: () => number): number {
    try {
      return whenReady(operation);
    } catch (error) {
      throw new SluiceError(`error: cannot ${verb} '${this.file.path}': ${fileFault(error)}`);
    }
  }
}
