// The files that a design has open, by descriptor.

import { constants } from 'node:os';
import { fileFault, SluiceError } from '../errors.js';
import type { TaskHost } from '../task-interface.js';
import type { OpenFile, TaskState } from './state.js';
import { STANDARD_INPUT, Stream } from './stream.js';

/** A descriptor with this bit names one file. Without it, each bit names a channel to write to. */
const SINGLE = 2 ** 31;
const CHANNELS = 31;

const STANDARD: ReadonlyMap<number, readonly [path: string, mode: string]> = new Map([
  [1, ['/dev/stdout', 'w']],
  [SINGLE, [STANDARD_INPUT, 'r']],
  [SINGLE + 1, ['/dev/stdout', 'w']],
  [SINGLE + 2, ['/dev/stderr', 'w']],
]);

const NO_ERROR = { code: 0, text: '' };
const BAD_DESCRIPTOR = { code: constants.errno.EBADF, text: 'bad file descriptor' };

/** The descriptors of single files that one descriptor stands for. */
function members(descriptor: number): number[] {
  if (descriptor >>> 0 >= SINGLE) return [descriptor >>> 0];
  const channels: number[] = [];
  for (let rest = descriptor; rest !== 0; rest &= rest - 1) channels.push(rest & -rest);
  return channels;
}

export class Files {
  private streams = new Map<number, Stream>();
  /** Whether a stream has been handed out since all were flushed. */
  private isTouched = false;

  constructor(
    private readonly host: TaskHost,
    private readonly state: TaskState,
  ) {
    for (const [descriptor, [path, mode]] of STANDARD) this.attach(descriptor, path, mode);
  }

  /** Gives the descriptor, or 0 on failure. Without a mode it opens a channel. */
  open(path: string, mode?: string): number {
    let descriptor = mode ? SINGLE : 1;
    while (this.streams.has(descriptor)) descriptor = mode ? descriptor + 1 : descriptor * 2;
    if (!mode && descriptor >= 2 ** CHANNELS) {
      this.state.fileError = { code: constants.errno.EMFILE, text: 'all channels are in use' };
      return 0;
    }
    // The design may be about to read what it wrote.
    this.flush();
    try {
      this.attach(descriptor, path, mode ?? 'w');
    } catch (error) {
      const { errno = constants.errno.EINVAL } = error as NodeJS.ErrnoException;
      this.state.fileError = { code: Math.abs(errno), text: fileFault(error) };
      return 0;
    }
    this.state.fileError = NO_ERROR;
    return descriptor;
  }

  /** The stream of a single file, if it is open and fit for `use`. */
  find(descriptor: number, use?: 'readable' | 'writable'): Stream | undefined {
    const stream = this.streams.get(descriptor >>> 0);
    this.isTouched = true;
    const fit = stream !== undefined && (!use || stream[use]);
    this.state.fileError = fit ? NO_ERROR : BAD_DESCRIPTOR;
    return fit ? stream : undefined;
  }

  /** Whether all the files named were open for writing. */
  write(descriptor: number, bytes: string): boolean {
    const streams = members(descriptor).map((member) => this.find(member, 'writable'));
    for (const stream of streams) stream?.write(bytes);
    return !streams.includes(undefined);
  }

  /** By default, all files. */
  flush(descriptor?: number): void {
    if (!this.isTouched) return;
    for (const member of this.select(descriptor)) this.streams.get(member)?.flush();
    this.isTouched = descriptor !== undefined;
  }

  /** By default, all files. The standard streams stay open. */
  close(descriptor?: number): void {
    for (const member of this.select(descriptor)) {
      if (STANDARD.has(member)) continue;
      const stream = this.find(member);
      this.streams.delete(member);
      this.state.files.delete(member);
      stream?.close();
    }
  }

  /** Brings the files, and what the state says of their sizes, up to date. */
  measure(): void {
    this.flush();
    for (const stream of this.streams.values()) stream.measure();
  }

  /** Opens saved files where they were left, or throws. The returned function puts them in place of the open ones. */
  prepare(files: Map<number, OpenFile>, note: (message: string) => void): () => void {
    this.flush();
    const streams = new Map<number, Stream>();
    const closeAllBut = (some: Map<number, Stream>, kept: Map<number, Stream>): void => {
      for (const [descriptor, stream] of some) if (kept.get(descriptor) !== stream) stream.close();
    };
    for (const [descriptor, file] of files) {
      const open = this.streams.get(descriptor);
      try {
        const stream = open?.continues(file) ? open : this.streamOf(file, note);
        streams.set(descriptor, stream);
        files.set(descriptor, stream.file);
      } catch (error) {
        closeAllBut(streams, this.streams);
        throw new SluiceError(
          `error: cannot open '${file.path}', which the design had open: ${fileFault(error)}`,
        );
      }
    }
    return () => {
      closeAllBut(this.streams, streams);
      this.streams = streams;
    };
  }

  /** With `note`, the file was open before. */
  private streamOf(file: OpenFile, note?: (message: string) => void): Stream {
    return new Stream(file, this.host, this.sinkFor(file.path), note);
  }

  private select(descriptor: number | undefined): number[] {
    return descriptor === undefined ? [...this.streams.keys()] : members(descriptor);
  }

  private attach(descriptor: number, path: string, mode: string): void {
    const file = { path, mode, position: 0, size: 0, pushedBack: [], ended: false };
    this.streams.set(descriptor, this.streamOf(file));
    this.state.files.set(descriptor, file);
  }

  private sinkFor(path: string): ((bytes: string) => void) | undefined {
    if (path === '/dev/stdout') return (bytes) => this.host.print(bytes);
    if (path !== '/dev/stderr') return undefined;
    return (bytes) => void (this.host.muted || process.stderr.write(bytes, 'latin1'));
  }
}
