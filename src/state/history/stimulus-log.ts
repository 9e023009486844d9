// All that has reached a design from outside, in order. A device may add to it in every cycle, so it is kept as numbers.

import { plainBytes, type PlainData } from '../../../runtime/plain-data.js';
import type { StimulusKind } from '../../api/journal.js';

/** The time of what comes before time 0. */
export const BEFORE_START = -1;

export interface Stimulus {
  /** In ticks. It comes after the time step, but for an import, which is called in it. */
  readonly time: number;
  readonly kind: StimulusKind;
  readonly name: string;
  /** It answers the design, as what a device does, so an edited design would get another. */
  readonly isResponse: boolean;
  readonly word: number;
  readonly value: unknown;
}

type Topic = Pick<Stimulus, 'kind' | 'name' | 'isResponse'>;

/** Each entry is a topic's number, the time since its chunk began, a word and a value. */
const FIELDS = 4;
/** In place of a topic, for an entry whose time or value does not fit. */
const OUTSIZE = 2 ** 32 - 1;
export const CHUNK = 2048;

interface Chunk {
  readonly time: number;
  readonly numbers: Uint32Array;
  readonly outsize: Stimulus[];
  bytes: number;
}

/** An entry's number, its mark, stays the same when earlier ones are dropped. */
export class StimulusLog {
  /** The marks of the first entry, and of the next. */
  start = 0;
  end = 0;
  bytes = 0;
  private readonly chunks = new Map<number, Chunk>();
  private last: Chunk | undefined;
  private readonly topics: Topic[] = [];
  private readonly numbers = new Map<string, number[]>();

  add(
    time: number,
    kind: StimulusKind,
    name: string,
    isResponse: boolean,
    word: number,
    value: unknown,
  ): void {
    const slot = this.end % CHUNK;
    if (slot === 0 || !this.last) this.last = this.chunkFor(this.end, time);
    const { last } = this;
    const { numbers } = last;
    const number = typeof value === 'boolean' ? Number(value) : value;
    const since = time - last.time;
    if (typeof number === 'number' && Object.is(number >>> 0, number) && since >>> 0 === since) {
      numbers[FIELDS * slot] = this.numberOf(kind, name, isResponse);
      numbers[FIELDS * slot + 1] = since;
      numbers[FIELDS * slot + 2] = word;
      numbers[FIELDS * slot + 3] = number;
    } else {
      numbers[FIELDS * slot] = OUTSIZE;
      numbers[FIELDS * slot + 1] = last.outsize.push({ time, kind, name, isResponse, word, value }) - 1;
      const bytes = 100 + plainBytes(value as PlainData);
      last.bytes += bytes;
      this.bytes += bytes;
    }
    this.end++;
  }

  /** A boolean may come back as 0 or 1. */
  at(mark: number): Stimulus {
    const { time, numbers, outsize } = this.chunks.get(Math.floor(mark / CHUNK)) as Chunk;
    const at = FIELDS * (mark % CHUNK);
    if (numbers[at] === OUTSIZE) return outsize[numbers[at + 1]];
    const { kind, name, isResponse } = this.topics[numbers[at]];
    return {
      time: time + numbers[at + 1],
      kind,
      name,
      isResponse,
      word: numbers[at + 2],
      value: numbers[at + 3],
    };
  }

  slice(from: number, to: number): Stimulus[] {
    return Array.from({ length: to - from }, (_, index) => this.at(from + index));
  }

  /** Keeps the entries from one mark up to another. */
  keep(start: number, end: number): void {
    [this.start, this.end, this.last] = [start, end, undefined];
    for (const [index, { bytes }] of this.chunks) {
      if ((index + 1) * CHUNK > start && index * CHUNK < end) continue;
      this.chunks.delete(index);
      this.bytes -= bytes;
    }
  }

  private chunkFor(mark: number, time: number): Chunk {
    const index = Math.floor(mark / CHUNK);
    let chunk = this.chunks.get(index);
    if (!chunk) {
      const numbers = new Uint32Array(FIELDS * CHUNK);
      this.chunks.set(index, (chunk = { time, numbers, outsize: [], bytes: numbers.byteLength }));
      this.bytes += chunk.bytes;
    }
    return chunk;
  }

  private numberOf(kind: StimulusKind, name: string, isResponse: boolean): number {
    let numbers = this.numbers.get(name);
    if (!numbers) this.numbers.set(name, (numbers = []));
    for (const number of numbers)
      if (this.topics[number].kind === kind && this.topics[number].isResponse === isResponse) return number;
    numbers.push(this.topics.length);
    return this.topics.push({ kind, name, isResponse }) - 1;
  }
}
