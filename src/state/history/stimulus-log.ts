// All that has reached a design from outside, in order. A device may add to it in every cycle, so it is kept as numbers.

import { plainBytes, type PlainData } from '../../../runtime/plain-data.js';
import type { StimulusKind } from '../../api/journal.js';
import { addTo, listIn } from '../../support/lists.js';

/** The time of what comes before time 0. */
export const BEFORE_START = -1;

export interface Topic {
  readonly kind: StimulusKind;
  readonly name: string;
  /** It answers the design, as what a device does, so an edited design would get another. */
  readonly isResponse: boolean;
}

export interface Stimulus extends Topic {
  /** In ticks. It comes after the time step, but for an import, which is called in it. */
  readonly time: number;
  readonly word: number;
  readonly value: unknown;
}

/** Each entry is a topic's number, the time since its chunk began, a word and a value. */
const FIELDS = 4;
/** In place of the time of an entry whose time or value does not fit. Its value is then a place in `outsize`. */
const OUTSIZE = 2 ** 32 - 1;
export const CHUNK = 2048;

/** Entries are added to it but never changed, so logs can share it. */
interface Chunk {
  readonly time: number;
  readonly numbers: Uint32Array;
  readonly outsize: Pick<Stimulus, 'time' | 'value'>[];
  bytes: number;
}

/** A part of a log, as plain data. */
export interface Excerpt {
  readonly start: number;
  readonly end: number;
  readonly topics: readonly Topic[];
  readonly chunks: ReadonlyMap<number, Chunk>;
}

const EMPTY: Excerpt = { start: 0, end: 0, topics: [], chunks: new Map() };

/** An entry's number, its mark, stays the same when earlier ones are dropped, and in an excerpt. */
export class StimulusLog {
  /** The marks of the first entry, and of the next. */
  start: number;
  end: number;
  bytes = 0;
  private readonly chunks: Map<number, Chunk>;
  /** The one chunk that this log may write to. */
  private last: Chunk | undefined;
  private readonly topics: Topic[];
  private lastTopic = 0;
  /** The numbers of the topics, by name. */
  private readonly numbers = new Map<string, number[]>();

  constructor({ start, end, topics, chunks }: Excerpt = EMPTY) {
    [this.start, this.end, this.topics, this.chunks] = [start, end, [...topics], new Map(chunks)];
    for (const { bytes } of chunks.values()) this.bytes += bytes;
    topics.forEach(({ name }, number) => addTo(this.numbers, name, number));
  }

  add(
    time: number,
    kind: StimulusKind,
    name: string,
    isResponse: boolean,
    word: number,
    value: unknown,
  ): void {
    const at = FIELDS * (this.end % CHUNK);
    if (at === 0 || !this.last) this.last = this.openChunk(time);
    const { last } = this;
    const { numbers } = last;
    const number = typeof value === 'boolean' ? Number(value) : value;
    const since = time - last.time;
    // A device mostly does the same thing again.
    const topic = this.topics[this.lastTopic] as Topic | undefined;
    if (topic?.name !== name || topic.kind !== kind || topic.isResponse !== isResponse)
      this.lastTopic = this.numberOf(kind, name, isResponse);
    numbers[at] = this.lastTopic;
    numbers[at + 2] = word;
    if (typeof number === 'number' && Object.is(number >>> 0, number) && since >= 0 && since < OUTSIZE) {
      numbers[at + 1] = since;
      numbers[at + 3] = number;
    } else {
      numbers[at + 1] = OUTSIZE;
      numbers[at + 3] = last.outsize.push({ time, value: number }) - 1;
      const bytes = 60 + plainBytes(number as PlainData);
      last.bytes += bytes;
      this.bytes += bytes;
    }
    this.end++;
  }

  /** A boolean comes back as 0 or 1. */
  at(mark: number): Stimulus {
    const chunk = this.chunks.get(Math.floor(mark / CHUNK)) as Chunk;
    const { numbers } = chunk;
    const at = FIELDS * (mark % CHUNK);
    const { kind, name, isResponse } = this.topics[numbers[at]];
    const outsize = numbers[at + 1] === OUTSIZE ? chunk.outsize[numbers[at + 3]] : undefined;
    const time = outsize ? outsize.time : chunk.time + numbers[at + 1];
    const value = outsize ? outsize.value : numbers[at + 3];
    return { time, kind, name, isResponse, word: numbers[at + 2], value };
  }

  /** The entries from one mark up to another. It copies none of them. */
  excerpt(start: number, end: number): Excerpt {
    const chunks = new Map<number, Chunk>();
    for (let index = Math.floor(start / CHUNK); start < end && index * CHUNK < end; index++)
      chunks.set(index, { ...(this.chunks.get(index) as Chunk) });
    return { start, end, topics: [...this.topics], chunks };
  }

  /** Keeps the entries from one mark up to another. */
  keep(start: number, end: number): void {
    if (end < this.end) this.last = undefined;
    [this.start, this.end] = [start, end];
    for (const [index, chunk] of this.chunks) {
      if ((index + 1) * CHUNK > start && index * CHUNK < end) continue;
      this.chunks.delete(index);
      this.bytes -= chunk.bytes;
    }
  }

  /** For the next entry: a new one, or a copy of the one that another log may be reading. */
  private openChunk(time: number): Chunk {
    const index = Math.floor(this.end / CHUNK);
    const old = this.chunks.get(index);
    const numbers = old ? old.numbers.slice() : new Uint32Array(FIELDS * CHUNK);
    const chunk = old
      ? { ...old, numbers, outsize: [...old.outsize] }
      : { time, numbers, outsize: [], bytes: numbers.byteLength };
    this.chunks.set(index, chunk);
    if (!old) this.bytes += chunk.bytes;
    return chunk;
  }

  private numberOf(kind: StimulusKind, name: string, isResponse: boolean): number {
    const numbers = listIn(this.numbers, name);
    for (const number of numbers)
      if (this.topics[number].kind === kind && this.topics[number].isResponse === isResponse) return number;
    numbers.push(this.topics.length);
    return this.topics.push({ kind, name, isResponse }) - 1;
  }
}
