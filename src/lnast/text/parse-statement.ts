// Reads the statements of one module from text.

import type { Bounds, ValueType } from '../../lgraph/graph.js';
import { tableFault } from '../../lgraph/widths.js';
import type { Body, Call, Label, Statement, Variable } from '../tree.js';
import { reject, type ExpressionParser } from './parse-expression.js';
import type { Tokens } from './tokens.js';

const TIME_WIDTH = 64;

// prettier-ignore
const STARTS = [
  'if', 'case', 'while', 'repeat', 'block', 'exit', 'disable', 'call', 'delay', 'postpone', 'wait', 'fork', 'children',
] as const;

export function parseType(tokens: Tokens): ValueType {
  return tokens.acceptOneOf(['signed', 'real', 'string']) ?? 'unsigned';
}

/** A power of ten of a second. */
export function parseTimeUnit(tokens: Tokens): number {
  const { loc } = tokens;
  const unit = tokens.integer();
  reject(loc, (unit < -15 || unit > 2) && 'a time unit is a power of ten from -15 to 2');
  return unit;
}

/** Any number of `[left:right]`. */
export function parseBounds(tokens: Tokens): Bounds[] {
  const bounds: Bounds[] = [];
  while (tokens.accept('[')) {
    const left = tokens.integer();
    tokens.expect(':');
    bounds.push({ left, right: tokens.integer() });
    tokens.expect(']');
  }
  return bounds;
}

export class StatementParser {
  private readonly labels = new Map<string, Label>();
  /** The blocks that an `exit` can leave from here. */
  private open: Label[] = [];

  constructor(
    private readonly tokens: Tokens,
    private readonly expressions: ExpressionParser,
    private readonly inputs: ReadonlySet<Variable>,
    private readonly timeUnit: number,
  ) {}

  body(): Body {
    const { tokens, expressions } = this;
    const body: Statement[] = [];
    tokens.expect('{');
    for (expressions.definitions(); !tokens.accept('}'); expressions.definitions()) {
      const { loc } = tokens;
      body.push({ ...tokens.nested(() => this.statement()), loc });
    }
    return body;
  }

  /** A variable that is about to be written. */
  written(): Variable {
    const { loc } = this.tokens;
    const variable = this.expressions.variable();
    reject(loc, this.inputs.has(variable) && `'${variable.name}' is an input, and cannot be written`);
    return variable;
  }

  private statement(): Statement {
    const { tokens, expressions } = this;
    const { loc } = tokens;
    const kind = tokens.acceptOneOf(STARTS);
    switch (kind) {
      case undefined:
        return this.assignment();
      case 'if':
        return this.conditional();
      case 'case':
        return this.multiway();
      case 'while':
        return { kind, condition: expressions.expression(1), body: this.body() };
      case 'repeat':
        return { kind, count: expressions.expression(), body: this.body() };
      case 'block':
        return this.labelled();
      case 'exit':
      case 'disable': {
        const label = this.label();
        reject(
          loc,
          kind === 'exit' && !this.open.includes(label) && `this is not inside block '${label.name}'`,
        );
        return { kind, label };
      }
      case 'call':
        return { kind, call: { ...this.call(), loc } };
      case 'delay':
        return { kind, ticks: expressions.expression(TIME_WIDTH) };
      case 'postpone':
        return { kind };
      case 'wait': {
        const triggers = tokens.list(() => {
          const edge = tokens.expect('rise', 'fall', 'change');
          return { edge, signal: expressions.expression(edge === 'change' ? undefined : 1) };
        });
        return { kind, triggers };
      }
      case 'fork':
        return this.fork();
      case 'children':
        return { kind, action: tokens.expect('wait', 'kill') };
    }
  }

  private assignment(): Statement {
    const { tokens, expressions } = this;
    const variable = this.written();
    const index = expressions.index(variable);
    const offset = tokens.accept('@') ? expressions.expression() : undefined;
    const operator = tokens.expect('=', '<=');
    const value = expressions.expression();
    const target = { variable, index, offset, width: value.width };
    if (operator === '=') return { kind: 'assign', target, value };
    return {
      kind: 'defer',
      target,
      value,
      delay: tokens.accept('after') ? expressions.expression(TIME_WIDTH) : undefined,
    };
  }

  private conditional(): Statement {
    const branches = [];
    do {
      branches.push({ condition: this.expressions.expression(1), body: this.body() });
      if (!this.tokens.accept('else')) return { kind: 'if', branches, otherwise: [] };
    } while (this.tokens.accept('if'));
    return { kind: 'if', branches, otherwise: this.body() };
  }

  private multiway(): Statement {
    const { tokens, expressions } = this;
    const { loc } = tokens;
    const selector = expressions.expression();
    const labels: bigint[][] = [];
    const arms: Body[] = [];
    tokens.expect('{');
    while (tokens.at('(')) {
      labels.push(expressions.labels());
      arms.push(this.body());
    }
    arms.push(tokens.accept('default') ? this.body() : []);
    tokens.expect('}');
    const table = { labels };
    reject(loc, tableFault(table, selector.width));
    return { kind: 'case', selector, table, arms };
  }

  private label(): Label {
    const { name, key } = this.tokens.numberedName();
    const label = this.labels.get(key) ?? { name };
    this.labels.set(key, label);
    return label;
  }

  private labelled(): Statement {
    const label = this.label();
    this.open.push(label);
    const body = this.body();
    this.open.pop();
    return { kind: 'block', label, body };
  }

  private fork(): Statement {
    const { open, tokens } = this;
    const join = tokens.expect('all', 'any', 'none');
    const branches: Body[] = [];
    this.open = [];
    while (tokens.at('{')) branches.push(this.body());
    this.open = open;
    return { kind: 'fork', branches, join };
  }

  private call(): Call {
    const { tokens } = this;
    const name = tokens.name();
    const args = tokens.list(() => this.argument());
    const result = tokens.accept('->') ? { type: parseType(tokens), place: this.written() } : undefined;
    const scope = tokens.accept('scope') ? tokens.name() : '';
    return {
      name,
      args,
      result,
      scope,
      timeUnit: tokens.accept('unit') ? parseTimeUnit(tokens) : this.timeUnit,
    };
  }

  private argument(): Call['args'][number] {
    const { tokens } = this;
    if (tokens.kind === 'text') return { kind: 'text', text: tokens.unescape() };
    if (tokens.accept('_')) return { kind: 'empty' };
    if (tokens.accept('variable'))
      return { kind: 'variable', type: parseType(tokens), place: this.written() };
    if (tokens.accept('memory'))
      return { kind: 'memory', place: this.written(), dimensions: parseBounds(tokens) };
    return { kind: 'value', type: parseType(tokens), value: this.expressions.expression() };
  }
}
