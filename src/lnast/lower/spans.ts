// A map from the bits of a vector to what they hold, kept as ranges.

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

export class Spans<Content> {
  /** Sorted, and without gaps. */
  private readonly spans: Span<Content>[];

  constructor(
    readonly width: number,
    content: Content,
  ) {
    this.spans = [{ from: 0, to: width, content }];
  }

  /** The spans that cover a range, cut to fit it. */
  within(from: number, to: number): Span<Content>[] {
    const found: Span<Content>[] = [];
    for (let index = this.indexOf(from); this.spans[index]?.from < to; index++) {
      const span = this.spans[index];
      const fits = span.from >= from && span.to <= to;
      found.push(fits ? span : { ...span, from: Math.max(from, span.from), to: Math.min(to, span.to) });
    }
    return found;
  }

  set(from: number, to: number, content: Content): void {
    const first = this.indexOf(Math.max(from - 1, 0));
    const last = this.indexOf(Math.min(to, this.width - 1));
    const [below, above] = [this.spans[first], this.spans[last]];
    // Joining equal neighbours keeps a write that is undone from leaving a cut behind.
    if (below.content === content) from = below.from;
    if (above.content === content) to = above.to;
    const replacement = [{ from, to, content }];
    if (below.from < from) replacement.unshift({ from: below.from, to: from, content: below.content });
    if (above.to > to) replacement.push({ from: to, to: above.to, content: above.content });
    this.spans.splice(first, last - first + 1, ...replacement);
  }

  private indexOf(bit: number): number {
    let low = 0;
    let high = this.spans.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.spans[middle].from <= bit) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
