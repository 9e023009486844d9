// A map from the bits of a vector to what they hold, kept as ranges.

import { lastAtMost } from '../../support/search.js';

/** The bits `from` up to but not including `to`. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

export interface Span<Content> extends Range {
  readonly content: Content;
}

/** Sorted, with ranges that overlap or touch joined. */
export function union(ranges: readonly Range[]): Range[] {
  const joined: { from: number; to: number }[] = [];
  for (const { from, to } of ranges.toSorted((a, b) => a.from - b.from)) {
    const last = joined.at(-1);
    if (last && from <= last.to) last.to = Math.max(last.to, to);
    else joined.push({ from, to });
  }
  return joined;
}

/** Spans are kept in chunks of about this many, so that cutting one does not move all the others. */
const MAX_CHUNK = 64;

export class Spans<Content> {
  /** Sorted, and without gaps. */
  private chunks: Span<Content>[][];

  constructor(
    readonly width: number,
    content: Content,
  ) {
    this.chunks = [[{ from: 0, to: width, content }]];
  }

  /** The spans that cover a range, cut to fit it. */
  within(from: number, to: number): Span<Content>[] {
    const found: Span<Content>[] = [];
    for (let { chunk, index } = this.find(from); ; chunk++, index = 0) {
      for (const spans = this.chunks[chunk]; index < spans.length; index++) {
        const span = spans[index];
        const fits = span.from >= from && span.to <= to;
        found.push(fits ? span : { ...span, from: Math.max(from, span.from), to: Math.min(to, span.to) });
        if (span.to >= to) return found;
      }
    }
  }

  set(from: number, to: number, content: Content): void {
    if (to - from === this.width) {
      this.chunks = [[{ from, to, content }]];
      return;
    }
    const first = this.find(Math.max(from - 1, 0));
    const last = this.find(Math.min(to, this.width - 1));
    const below = this.chunks[first.chunk][first.index];
    const above = this.chunks[last.chunk][last.index];
    // Joining equal neighbours keeps a write that is undone from leaving a cut behind.
    if (below.content === content) from = below.from;
    if (above.content === content) to = above.to;
    const spans = this.chunks[first.chunk].slice(0, first.index);
    if (below.from < from) spans.push({ from: below.from, to: from, content: below.content });
    spans.push({ from, to, content });
    if (above.to > to) spans.push({ from: to, to: above.to, content: above.content });
    spans.push(...this.chunks[last.chunk].slice(last.index + 1));
    const upper = spans.length > MAX_CHUNK ? [spans.splice(spans.length >> 1)] : [];
    this.chunks.splice(first.chunk, last.chunk - first.chunk + 1, spans, ...upper);
  }

  private find(bit: number): { chunk: number; index: number } {
    const { chunks } = this;
    const chunk = lastAtMost(chunks.length, (at) => chunks[at][0].from, bit);
    return { chunk, index: lastAtMost(chunks[chunk].length, (at) => chunks[chunk][at].from, bit) };
  }
}
