// Source text and places in it.

/** A user's file, decoded, with `\n` line ends. */
export interface SourceFile {
  readonly path: string;
  readonly text: string;
}

export interface Location {
  readonly file: SourceFile;
  readonly offset: number;
}

export interface Position {
  /** From 1. */
  readonly line: number;
  /** From 1. */
  readonly column: number;
}

const lineStarts = new WeakMap<SourceFile, number[]>();

function startsOf(file: SourceFile): number[] {
  let starts = lineStarts.get(file);
  if (!starts) {
    starts = [0];
    for (let at = file.text.indexOf('\n'); at >= 0; at = file.text.indexOf('\n', at + 1)) starts.push(at + 1);
    lineStarts.set(file, starts);
  }
  return starts;
}

export function positionOf({ file, offset }: Location): Position {
  const starts = startsOf(file);
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= offset) low = middle;
    else high = middle - 1;
  }
  return { line: low + 1, column: offset - starts[low] + 1 };
}

/** `file:line:col`. */
export function formatLocation(loc: Location | undefined): string {
  if (!loc) return '<generated>';
  const { line, column } = positionOf(loc);
  return `${loc.file.path}:${line}:${column}`;
}
