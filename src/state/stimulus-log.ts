// All that has reached a design from outside, in order. A device may add to it in every cycle, so it is kept as numbers.

import { plainBytes, type PlainData } from '../../runtime/plain-data.js';
import type { StimulusKind } from '../api/journal.js';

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

/** Each entry is a time, a topic's number, a word, and a value or else NaN. */
const FIELDS = 4;
const CHUNK = 4096;

interface Chunk {
  readonly numbers: Float64Array;
  /** The values that are not numbers, by entry. */
  readonly others: unknown[];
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
    if (slot === 0 || !this.last) this.last = this.chunkFor(this.end);
    const { last } = this;
    const number = typeof value === 'boolean' ? Number(value) : typeof value === 'number' ? value : NaN;
    last.numbers[FIELDS * slot] = time;
    last.numbers[FIELDS * slot + 1] = this.numberOf(kind, name, isResponse);
    last.numbers[FIELDS * slot + 2] = word;
    last.numbers[FIELDS * slot + 3] = number;
    if (Number.isNaN(number)) {
      last.others[slot] = value;
      const bytes = 32 + plainBytes(value as PlainData);
      last.bytes += bytes;
      this.bytes += bytes;
    }
    this.end++;
  }

  /** Booleans come back as 0 and 1. */
  at(mark: number): Stimulus {
    const { numbers, others } = this.chunks.get(Math.floor(mark / CHUNK)) as Chunk;
    const slot = mark % CHUNK;
    const { kind, name, isResponse } = this.topics[numbers[FIELDS * slot + 1]];
    const number = numbers[FIELDS * slot + 3];
    const value = Number.isNaN(number) ? others[slot] : number;
    return { time: numbers[FIELDS * slot], kind, name, isResponse, word: numbers[FIELDS * slot + 2], value };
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

  private chunkFor(mark: number): Chunk {
    const index = Math.floor(mark / CHUNK);
    let chunk = this.chunks.get(index);
    if (!chunk) {
      const numbers = new Float64Array(FIELDS * CHUNK);
      this.chunks.set(index, (chunk = { numbers, others: [], bytes: numbers.byteLength }));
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
