// A place in the tokens of a file, with the rules of the grammar that its parts call on each other.

import { errorAt, type SluiceError } from '../../../support/diagnostics.js';
import type { Block, Declaration, Expression } from './ast.js';
import type { Token } from './lexer.js';

const MAX_NESTING = 200;

export interface Grammar {
  expression(cursor: Cursor): Expression;
  /** A primary and its suffixes. A `word` takes no annotation, and no suffix after a space. */
  operand(cursor: Cursor, style?: 'word'): Expression;
  block(cursor: Cursor): Block;
  /** A block, or one statement on a new line. */
  body(cursor: Cursor): Block;
}

export class Cursor {
  position = 0;
  /** The ports and parameters of the block that is being read. */
  header: Map<string, Declaration> | undefined;
  subjects: Set<string> | undefined;
  /** Inside parentheses or brackets, where a line ends nothing. */
  isInList = false;
  private depth = 0;

  constructor(
    readonly tokens: readonly Token[],
    readonly grammar: Grammar,
  ) {}

  get token(): Token {
    return this.tokens[this.position];
  }

  ahead(distance: number): Token {
    return this.tokens[Math.min(this.position + distance, this.tokens.length - 1)];
  }

  next(): Token {
    const { token } = this;
    if (token.kind !== 'end') this.position++;
    return token;
  }

  at(symbol: string, distance = 0): boolean {
    const { kind, text } = this.ahead(distance);
    return kind === 'symbol' && text === symbol;
  }

  /** Whether the symbol is next, and on this line. */
  goesOnWith(symbol: string): boolean {
    return this.at(symbol) && !this.token.startsLine;
  }

  get atEndOfStatement(): boolean {
    return this.token.startsLine || this.at(';') || this.at('}');
  }

  accept(symbol: string): boolean {
    if (!this.at(symbol)) return false;
    this.position++;
    return true;
  }

  expect(symbol: string): Token {
    if (!this.at(symbol)) throw this.expected(`'${symbol}'`);
    return this.next();
  }

  name(): Token {
    if (this.token.kind !== 'name') throw this.expected('a name');
    return this.next();
  }

  expected(what: string): SluiceError {
    const { kind, text, loc } = this.token;
    const prefix = kind === 'symbol' && /^[a-z]/.test(text) ? 'the reserved word ' : '';
    return errorAt(
      loc,
      `expected ${what}, found ${kind === 'end' ? 'the end of the file' : `${prefix}'${text}'`}`,
    );
  }

  expression(): Expression {
    return this.grammar.expression(this);
  }

  /** Items up to the closing symbol. Commas may also lead and trail. */
  list<Item>(close: string, item: () => Item): Item[] {
    const items: Item[] = [];
    const { isInList } = this;
    this.isInList = true;
    this.accept(',');
    while (!this.accept(close)) {
      items.push(item());
      if (!this.accept(',') && !this.at(close)) throw this.expected(`',' or '${close}'`);
    }
    this.isInList = isInList;
    return items;
  }

  /** Counts a level of nesting, until the enclosing `nested` returns. */
  deepen(): void {
    if (++this.depth > MAX_NESTING)
      throw errorAt(this.token.loc, `this is nested more than ${MAX_NESTING} deep`);
  }

  nested<Result>(read: () => Result): Result {
    const { depth } = this;
    this.deepen();
    const result = read();
    this.depth = depth;
    return result;
  }
}
