// A position in a list of tokens, with the means to test, consume and complain.

import { errorAt, type SluiceError } from '../../../../support/diagnostics.js';
import { checkHeap } from '../../../../support/heap.js';
import { LIMITS } from '../../../../support/limits.js';
import type { Location } from '../../../../support/source.js';
import type { Name } from '../ast.js';
import { UNSUPPORTED } from '../keywords.js';
import type { Tokens } from '../lexer.js';
import type { ExpandedText } from '../preprocess/expanded-text.js';

export const OPENERS: ReadonlySet<string> = new Set(['(', '[', '{', "'{"]);
export const CLOSERS: ReadonlySet<string> = new Set([')', ']', '}']);

/** Characters of a token that a message quotes. */
const QUOTED_LENGTH = 40;
/** The heap is checked once in this many expressions and statements. */
const HEAP_CHECK_ENTRIES = 2 ** 14;

export function unsupported(loc: Location, constructs: string): SluiceError {
  return errorAt(loc, `${constructs} are not supported`);
}

export class Cursor {
  index = 0;
  /** The current token's kind. */
  private kind: string;
  private depth = 0;
  private entries = 0;

  constructor(
    protected readonly tokens: Tokens,
    private readonly source: ExpandedText,
  ) {
    this.kind = tokens.kinds[0];
  }

  peek(ahead = 0): string {
    return this.tokens.kinds[this.index + ahead] ?? '#end';
  }

  text(): string {
    return this.tokens.texts[this.index];
  }

  /** Where the current token is in the preprocessed text. */
  offset(ahead = 0): number {
    return this.tokens.offsets[this.index + ahead];
  }

  loc(): Location {
    return this.source.locate(this.offset());
  }

  at(kind: string): boolean {
    return this.kind === kind;
  }

  /** Consumes a token and gives its text. */
  next(): string {
    const text = this.text();
    this.skip(1);
    return text;
  }

  skip(count: number): void {
    this.index = Math.min(this.index + count, this.tokens.kinds.length - 1);
    this.kind = this.tokens.kinds[this.index];
  }

  accept(kind: string): boolean {
    if (this.kind !== kind) return false;
    this.skip(1);
    return true;
  }

  acceptAny<const Kind extends string>(...kinds: Kind[]): Kind | undefined {
    const kind = this.kind as Kind;
    if (!kinds.includes(kind)) return undefined;
    this.skip(1);
    return kind;
  }

  expect(kind: string): void {
    if (!this.accept(kind)) throw this.expected(`'${kind}'`);
  }

  /** Consumes a name. */
  name(what = 'a name'): Name {
    if (this.kind !== '#name') throw this.mismatch(what);
    const loc = this.loc();
    const text = this.next();
    return { loc, name: text[0] === '\\' ? text.slice(1) : text };
  }

  acceptName(): string | undefined {
    return this.kind === '#name' ? this.name().name : undefined;
  }

  /** Consumes the `: name` that may follow the end of what is called `name`. */
  endLabel(name: string | undefined): void {
    if (!this.accept(':')) return;
    const label = this.name();
    if (label.name === name) return;
    const problem =
      name === undefined ? 'ends a block that has no name' : `does not match the name '${name}'`;
    throw errorAt(label.loc, `the label '${label.name}' ${problem}`);
  }

  /** One or more, with commas between. */
  list<T>(parse: () => T): T[] {
    const items: T[] = [];
    do items.push(parse());
    while (this.accept(','));
    return items;
  }

  /** The same, and then the token that closes the list. */
  listUntil<T>(closer: string, parse: () => T): T[] {
    const items = this.list(parse);
    if (!this.accept(closer)) throw this.expected(`',' or '${closer}'`);
    return items;
  }

  /** Given how far ahead an opening bracket is, says how far ahead the token after its closing one is. */
  pastGroup(ahead: number): number {
    let depth = 0;
    do {
      const kind = this.peek(ahead);
      if (kind === '#end') break;
      if (OPENERS.has(kind)) depth++;
      else if (CLOSERS.has(kind)) depth--;
      ahead++;
    } while (depth > 0);
    return ahead;
  }

  /** Whether a parenthesis opens here that holds one of these tokens. */
  atGroupWith(kinds: ReadonlySet<string>): boolean {
    if (!this.at('(')) return false;
    for (let ahead = this.pastGroup(0) - 1; ahead > 0; ahead--) if (kinds.has(this.peek(ahead))) return true;
    return false;
  }

  /** Looks past any number of `[...]`. */
  pastDimensions(ahead: number): number {
    while (this.peek(ahead) === '[') ahead = this.pastGroup(ahead);
    return ahead;
  }

  /** Counts a level of nesting, which also keeps later, recursive walks of the tree within the stack. */
  enter(levels = 1): void {
    if (++this.entries % HEAP_CHECK_ENTRIES === 0) checkHeap(this.loc());
    this.depth += levels;
    if (this.depth > LIMITS.nesting) {
      throw errorAt(this.loc(), `this is nested more than ${LIMITS.nesting} levels deep`);
    }
  }

  leave(levels = 1): void {
    this.depth -= levels;
  }

  /** The error for a token that does not fit, which may be the start of something that is not supported. */
  expected(what: string): SluiceError {
    const constructs = UNSUPPORTED.get(this.kind);
    return constructs ? unsupported(this.loc(), constructs) : this.mismatch(what);
  }

  private mismatch(what: string): SluiceError {
    const text = this.text();
    const quoted = `'${text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}...` : text}'`;
    const found = this.at('#end')
      ? 'the end of the file'
      : /^[a-z]/.test(this.kind)
        ? `the keyword ${quoted}`
        : quoted;
    return errorAt(this.loc(), `syntax error: expected ${what}, found ${found}`);
  }
}
