// Buffered reading and writing of one open file.

import { closeSync, constants, ftruncateSync, openSync, readSync, statSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { fileFault, SluiceError } from '../errors.js';
import type { TaskHost } from '../task-interface.js';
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
  private descriptor: number | undefined;
  /** The file was opened at an earlier time or in a replay, and has not been written since. It may hold more. */
  private resumed: boolean;
  private readonly seekable: boolean;
  private input?: Buffer;
  private next = 0;
  private filled = 0;
  /** Bytes not yet written, which end at the file's position. */
  private output = '';

  /** With `sink`, what is written goes there and no file is opened. With `note`, it goes on from a checkpoint. */
  constructor(
    readonly file: OpenFile,
    private readonly host: Pick<TaskHost, 'muted' | 'dropWrite'>,
    private readonly sink?: (bytes: string) => void,
    note?: (message: string) => void,
  ) {
    const standard = sink !== undefined || file.path === STANDARD_INPUT;
    this.resumed = !standard && this.writable && (note !== undefined || host.muted === true);
    if (standard) this.descriptor = 0;
    else if (!this.resumed) this.descriptor = openSync(file.path, file.mode);
    else statSync(file.mode === 'r+' ? file.path : dirname(file.path));
    const stats = standard ? undefined : statSync(file.path, { throwIfNoEntry: false });
    this.seekable = !standard && (stats?.isFile() ?? true);
    if (!this.seekable) {
      if (note && file.position > 0 && this.readable)
        note(`'${file.path}' cannot be read again from byte ${file.position}`);
    } else if (note) this.compareSize(stats?.size ?? 0, note);
    else if (!file.mode.startsWith('w')) file.size = stats?.size ?? 0;
    if (!note && file.mode === 'a') file.position = file.size;
  }

  /** Whether it can stand for a saved file: it is at the same place, or it cannot go to another. */
  continues(saved: OpenFile): boolean {
    const { file } = this;
    return this.seekable
      ? isDeepStrictEqual(file, saved)
      : file.path === saved.path && file.mode === saved.mode;
  }

  get readable(): boolean {
    return !this.sink && /[r+]/.test(this.file.mode);
  }

  get writable(): boolean {
    return this.file.mode !== 'r';
  }

  /** Another may have written to a file that it only reads. */
  measure(): void {
    if (this.seekable && !this.writable) this.file.size = this.size();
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

  /** The first few bytes of the file if none has been taken, or else nothing. They stay to be read. */
  opening(count: number): string {
    const { position, pushedBack } = this.file;
    if (position !== pushedBack.length || position > count) return '';
    if (position === 0 && this.next === this.filled) this.fill();
    const buffered = this.input?.toString(
      'latin1',
      this.next,
      Math.min(this.filled, this.next + count - position),
    );
    return Buffer.from(pushedBack.toReversed()).toString('latin1') + (buffered ?? '');
  }

  unget(byte: number): void {
    this.file.pushedBack.push(byte);
    this.file.ended = false;
  }

  write(bytes: string): void {
    if (this.sink) return this.sink(bytes);
    if (this.output === '') this.seek(0, this.file.mode.startsWith('a') ? 'end' : 'here');
    if (this.host.muted) this.host.dropWrite?.(this.file.path);
    else if (this.resumed) this.takeOver();
    if (!this.host.muted) this.output += bytes;
    this.file.position += bytes.length;
    this.file.size = Math.max(this.file.size, this.file.position);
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
      done += this.attempt('write', () => writeSync(this.descriptor as number, bytes, done, left, at));
    }
  }

  close(): void {
    try {
      this.flush();
    } finally {
      if (this.descriptor) closeSync(this.descriptor);
    }
  }

  private compareSize(size: number, note: (message: string) => void): void {
    const { file } = this;
    if (this.writable ? size >= file.size || this.host.muted : size === file.size) return;
    const outcome = this.writable
      ? 'writing goes on at its end'
      : `reading goes on from byte ${file.position}`;
    note(`'${file.path}' had ${file.size} bytes and now has ${size}; ${outcome}`);
    file.size = size;
    if (this.writable) file.position = size;
  }

  /** Opens a resumed file for writing. What a later part of an earlier run wrote to it is cut off. */
  private takeOver(): void {
    const { path, mode, size } = this.file;
    const flags = !this.seekable || mode.startsWith('a') ? mode : constants.O_RDWR | constants.O_CREAT;
    const descriptor = this.attempt('write', () => openSync(path, flags));
    if (this.descriptor) closeSync(this.descriptor);
    [this.descriptor, this.resumed] = [descriptor, false];
    if (this.seekable && mode.startsWith('w')) ftruncateSync(descriptor, size);
  }

  private size(): number {
    const { path, size } = this.file;
    return this.resumed || this.host.muted ? size : (statSync(path, { throwIfNoEntry: false })?.size ?? size);
  }

  private fill(): void {
    this.flush();
    const input = (this.input ??= Buffer.allocUnsafe(BUFFER_BYTES));
    const at = this.seekable ? this.file.position : null;
    const { path, size, position } = this.file;
    const length = this.resumed ? Math.max(0, Math.min(BUFFER_BYTES, size - position)) : BUFFER_BYTES;
    const read = (): number => readSync((this.descriptor ??= openSync(path, 'r')), input, 0, length, at);
    this.filled = length > 0 ? this.attempt('read', read) : 0;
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
