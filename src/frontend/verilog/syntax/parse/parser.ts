// The state of one parse. The grammar's files call each other through it where they are mutually recursive.

import type { Location } from '../../../../support/source.js';
import type { Expression, Item, Statement } from '../ast.js';
import type { Tokens } from '../lexer.js';
import type { ExpandedText } from '../preprocess/expanded-text.js';
import type { Settings } from '../settings.js';
import { Cursor } from './cursor.js';
import { parseEnclosed, parseExpression, parseTypical } from './expressions.js';
import { parseItem } from './items.js';
import { parseStatement } from './statements.js';

export class Parser extends Cursor {
  /** The modules that the definition being read instantiates. */
  readonly instantiated = new Set<string>();
  /** Held back, since a parse that fails may be tried again with other keywords. */
  readonly warnings: { readonly loc: Location; readonly message: string }[] = [];
  private changesApplied = 0;

  constructor(
    tokens: Tokens,
    source: ExpandedText,
    private current: Settings,
    /** Plain Verilog has none. Without them, SystemVerilog such as `class c;` cannot be misread as plain. */
    readonly hasNamedTypes: boolean,
  ) {
    super(tokens, source);
  }

  /** Applies the directives before the current token. `onDirective` sees those not applied before. */
  settings(onDirective?: (directive: string, loc: Location) => void): Settings {
    for (
      let change;
      (change = this.tokens.changes[this.changesApplied])?.token <= this.index;
      this.changesApplied++
    ) {
      onDirective?.(change.directive, change.loc);
      this.current = change.settings;
    }
    return this.current;
  }

  expression(): Expression {
    return parseExpression(this);
  }

  /** An expression, or the typical one of `min:typ:max`. */
  typical(): Expression {
    return parseTypical(this);
  }

  /** `(expression)`. */
  parenthesized(): Expression {
    this.expect('(');
    const expression = parseEnclosed(this);
    this.expect(')');
    return expression;
  }

  statement(): Statement {
    this.enter();
    const statement = parseStatement(this);
    this.leave();
    return statement;
  }

  /** Adds what one item stands for: nothing, one node, or one for each name in it. */
  item(items: Item[]): void {
    const parsed = parseItem(this);
    if (Array.isArray(parsed)) for (const item of parsed) items.push(item);
    else items.push(parsed);
  }

  itemsUntil(closer: string): Item[] {
    const items: Item[] = [];
    while (!this.closes(closer)) this.item(items);
    return items;
  }

  /** Consumes the keyword that ends a body. Any other such keyword means that this one is missing. */
  closes(closer: string): boolean {
    if (this.accept(closer)) return true;
    const kind = this.peek();
    if (kind.startsWith('end') || kind.startsWith('join') || kind === '#end')
      throw this.expected(`'${closer}'`);
    return false;
  }
}
