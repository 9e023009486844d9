// Verilog text as a tree that knows how it can be made smaller without becoming racy or unknown.

export type Part = string | number | Code | readonly Part[];

export class Code {
  constructor(
    public content: Part,
    /** What may stand in its place, the smallest first. */
    public simpler: readonly Part[] = [],
  ) {}

  toString(): string {
    return print(this.content);
  }
}

export function print(part: Part): string {
  return Array.isArray(part) ? part.map(print).join('') : String(part);
}

/** A template whose holes stay trees. */
export function code(texts: TemplateStringsArray, ...holes: Part[]): Part {
  return texts.flatMap((text, at) => (at < holes.length ? [text, holes[at]] : [text]));
}

export function commas(parts: readonly Part[]): Part {
  return parts.flatMap((part, at) => (at > 0 ? [', ', part] : [part]));
}

/** Lines that may be dropped together. */
export function optional(...lines: Part[]): Code {
  return new Code(
    lines.map((line) => [line, '\n']),
    [''],
  );
}
