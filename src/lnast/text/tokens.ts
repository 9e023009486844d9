// The tokens of LNAST's textual form.

import { nameText } from '../../lgraph/notation.js';
import { errorAt, type SluiceError } from '../../support/diagnostics.js';
import { LIMITS } from '../../support/limits.js';
import type { Location, SourceFile } from '../../support/source.js';

/** Words that could be taken for a name where they stand. A name that is one of them is quoted. */
const KEYWORDS: ReadonlySet<string> = new Set(
  `_ let if else case while repeat block exit disable call delay postpone wait fork children after
   rise fall change signed real string variable memory bits init scope unit`.split(/\s+/),
);

export function quoteName(name: string): string {
  return nameText(name, KEYWORDS.has(name));
}

const KINDS = ['word', 'quoted', 'number', 'symbol'] as const;
const SPACE = /\s+|\/\/.*/y;
const TOKEN = /([A-Za-z_$][\w$.]*)|(`[^`\n]*`)|(0x[\da-f]+|-?\d+)|(<=|->|[(){}[\],:=@'#%])/y;

interface Token {
  readonly kind: (typeof KINDS)[number] | 'text' | 'end';
  readonly text: string;
  readonly offset: number;
}

export class Tokens {
  private token: Token;
  private depth = 0;

  constructor(private readonly file: SourceFile) {
    this.token = this.scan(0);
  }

  get loc(): Location {
    return { file: this.file, offset: this.token.offset };
  }

  get kind(): Token['kind'] {
    return this.token.kind;
  }

  expected(what: string): SluiceError {
    const found = this.kind === 'end' ? 'the end of the file' : `'${this.token.text.slice(0, 40)}'`;
    return errorAt(this.loc, `expected ${what}, but found ${found}`);
  }

  at(text: string): boolean {
    return this.token.text === text;
  }

  /** Whether this is a word with a parenthesis right after it. */
  atCall(): boolean {
    return this.kind === 'word' && this.following() === '(';
  }

  /** Whether this is a number, and not the width of a constant. */
  atPlainNumber(): boolean {
    return this.kind === 'number' && this.following() !== "'";
  }

  next(): string {
    const { text, offset } = this.token;
    this.token = this.scan(offset + text.length);
    return text;
  }

  accept(text: string): boolean {
    return this.acceptOneOf([text]) !== undefined;
  }

  acceptOneOf<Word extends string>(words: readonly Word[]): Word | undefined {
    const word = words.find((candidate) => this.at(candidate));
    if (word !== undefined) this.next();
    return word;
  }

  expect<Word extends string>(...words: readonly Word[]): Word {
    const word = this.acceptOneOf(words);
    if (word === undefined) throw this.expected(words.map((candidate) => `'${candidate}'`).join(' or '));
    return word;
  }

  name(): string {
    if (this.kind === 'quoted') return this.unescape();
    if (this.kind !== 'word' || KEYWORDS.has(this.token.text)) throw this.expected('a name');
    return this.next();
  }

  /** A name, and a key that has its `#2` as well. */
  numberedName(): { name: string; key: string } {
    const name = this.name();
    return { name, key: `${name}#${this.accept('#') ? this.integer() : 1}` };
  }

  natural(): bigint {
    if (this.kind !== 'number' || this.token.text.startsWith('-')) throw this.expected('a number');
    return BigInt(this.next());
  }

  integer(): number {
    if (this.kind !== 'number' || !Number.isSafeInteger(Number(this.token.text)))
      throw this.expected('an integer');
    return Number(this.next());
  }

  /** The content of this text or quoted name. */
  unescape(): string {
    const { loc } = this;
    try {
      return JSON.parse(`"${this.token.text.slice(1, -1)}"`) as string;
    } catch {
      throw errorAt(loc, 'this is not escaped as in JSON');
    } finally {
      this.next();
    }
  }

  /** Items between parentheses, with commas. */
  list<Item>(item: (index: number) => Item): Item[] {
    const items: Item[] = [];
    this.expect('(');
    if (this.accept(')')) return items;
    do items.push(item(items.length));
    while (this.expect(',', ')') === ',');
    return items;
  }

  nested<Result>(parse: () => Result): Result {
    // Inlined functions add their depth to that of their callers.
    if (++this.depth > 2 * LIMITS.nesting) throw errorAt(this.loc, 'this is nested too deeply');
    const result = parse();
    this.depth--;
    return result;
  }

  private following(): string {
    return this.file.text[this.token.offset + this.token.text.length];
  }

  private scan(offset: number): Token {
    const { file } = this;
    for (SPACE.lastIndex = offset; SPACE.test(file.text);) offset = SPACE.lastIndex;
    if (offset >= file.text.length) return { kind: 'end', text: '', offset };
    if (file.text[offset] === '"') return { kind: 'text', text: this.scanText(offset), offset };
    TOKEN.lastIndex = offset;
    const match = TOKEN.exec(file.text);
    if (!match) throw errorAt({ file, offset }, 'unexpected character');
    return { kind: KINDS[match.indexOf(match[0], 1) - 1], text: match[0], offset };
  }

  private scanText(offset: number): string {
    const { file } = this;
    for (let end = offset + 1; end < file.text.length; end += file.text[end] === '\\' ? 2 : 1) {
      if (file.text[end] === '"') return file.text.slice(offset, end + 1);
    }
    throw errorAt({ file, offset }, 'this text has no end');
  }
}
