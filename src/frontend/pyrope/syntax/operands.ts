// Parses operands: literals, tuples, types and functions, with their prefixes and suffixes.

import { errorAt } from '../../../support/diagnostics.js';
import type { Annotation, Attribute, BitMode, Expression, Field, Lambda, Link } from './ast.js';
import { parseBlocks, parseFor, parseIf, parseMatch } from './control.js';
import type { Cursor } from './cursor.js';
import { numberOf, stringOf } from './lexer.js';
import { acceptComparison, parseComparand } from './operators.js';

/** After one colon these start a list of attributes, where any other name starts an array type. */
const SHORT_ATTRIBUTES = new Set(['wrap', 'saturate', 'comptime', 'debug', 'rand']);

function attribute(cursor: Cursor): Attribute {
  const { text: name, loc } = cursor.name();
  const op = cursor.accept('=') ? '=' : acceptComparison(cursor);
  if (op === undefined) return { name, loc };
  if (op === 'in' || op === 'not in') throw errorAt(loc, `an attribute cannot be tested with '${op}'`);
  return { name, test: { op, operand: parseComparand(cursor), loc }, loc };
}

function type(cursor: Cursor): Expression {
  const first = parseOperand(cursor, 'word');
  const rest: Link<'++'>[] = [];
  while (cursor.at('++'))
    rest.push({ loc: cursor.next().loc, op: '++', operand: parseOperand(cursor, 'word') });
  return rest.length === 0 ? first : { kind: 'infix', first, rest, loc: first.loc };
}

/** `:type`, `:type:[attributes]` or `::[attributes]`, if one comes next. */
function annotation(cursor: Cursor): Annotation {
  const attributes = (): Attribute[] => {
    cursor.expect('[');
    return cursor.list(']', () => attribute(cursor));
  };
  if (cursor.accept('::')) return { attributes: attributes() };
  if (!cursor.accept(':')) return { attributes: [] };
  if (cursor.at('[') && SHORT_ATTRIBUTES.has(cursor.ahead(1).text)) return { attributes: attributes() };
  return { type: type(cursor), attributes: cursor.accept(':') ? attributes() : [] };
}

function port(cursor: Cursor): Field {
  const { loc } = cursor.token;
  const isRef = cursor.accept('ref');
  const name = cursor.at(':') ? undefined : cursor.name().text;
  return {
    name,
    isRef,
    ...annotation(cursor),
    value: cursor.accept('=') ? cursor.expression() : undefined,
    loc,
  };
}

function field(cursor: Cursor, role: 'member' | 'argument'): Field {
  const { loc } = cursor.token;
  if (cursor.at(':') && role === 'member') return port(cursor);
  if (role === 'argument') cursor.accept('ref');
  const value = cursor.expression();
  const { type, attributes } = value.kind === 'annotated' ? value : { type: undefined, attributes: [] };
  const named = value.kind === 'annotated' ? value.base : value;
  if (named.kind !== 'name') return { value, attributes: [], loc };
  if (cursor.accept('=')) return { name: named.name, type, attributes, value: cursor.expression(), loc };
  // With `wrap` or `saturate`, `x:u8` converts `x`, and declares no field.
  const converts = attributes.some(({ name }) => name === 'wrap' || name === 'saturate');
  return type && role === 'member' && !converts
    ? { name: named.name, type, attributes, loc }
    : { value, attributes: [], loc };
}

export function parseArguments(cursor: Cursor): Field[] {
  cursor.expect('(');
  return cursor.list(')', () => field(cursor, 'argument'));
}

function ports(cursor: Cursor): Field[] {
  cursor.expect('(');
  return cursor.list(')', () => port(cursor));
}

function parenthesized(cursor: Cursor): Expression {
  const { loc } = cursor.next();
  const leads = cursor.at(',');
  const fields = cursor.list(')', () => field(cursor, 'member'));
  const isGroup = fields.length === 1 && fields[0].name === undefined && !leads && !cursor.at(',', -2);
  return (isGroup ? fields[0].value : undefined) ?? { kind: 'tuple', fields, loc };
}

function lambda(cursor: Cursor): Lambda {
  const { text, loc } = cursor.next();
  const inputs = cursor.at('(') ? ports(cursor) : [];
  const outputs = cursor.accept('->') ? ports(cursor) : [];
  const body = cursor.goesOnWith('{') ? parseBlocks(cursor) : undefined;
  return { kind: 'lambda', isProc: text === 'proc', inputs, outputs, body, loc };
}

function bracketed(cursor: Cursor): Expression {
  const { loc } = cursor.next();
  const items = cursor.list(']', () => cursor.expression());
  if (items.length !== 1) throw errorAt(loc, 'expected one expression in these brackets');
  return items[0];
}

function member(cursor: Cursor, base: Expression): Expression {
  cursor.expect('.');
  const { token } = cursor;
  if (token.kind === 'number') return { kind: 'index', base, index: numberOf(cursor.next()), loc: token.loc };
  return { kind: 'member', base, name: cursor.name().text, loc: token.loc };
}

function named(cursor: Cursor): Expression {
  const { text: name, loc } = cursor.next();
  if (name !== 'bits' || !cursor.accept(':')) return { kind: 'name', name, loc };
  let width = cursor.nested(() => primary(cursor));
  while (cursor.goesOnWith('.')) {
    cursor.deepen();
    width = member(cursor, width);
  }
  return { kind: 'bitsType', width, loc };
}

function primary(cursor: Cursor): Expression {
  const { kind, text, loc } = cursor.token;
  if (kind === 'name') return named(cursor);
  if (kind === 'number') return numberOf(cursor.next());
  if (kind === 'string') return { kind: 'string', text: stringOf(cursor.next()), loc };
  switch (text) {
    case 'true':
    case 'false':
      cursor.next();
      return { kind: 'number', value: text === 'true' ? 1n : 0n, width: 1, loc };
    case '_':
      cursor.next();
      return { kind: 'blank', loc };
    case '(':
      return parenthesized(cursor);
    case '[':
      return { kind: 'arrayType', element: bracketed(cursor), loc };
    case '{':
      return parseBlocks(cursor);
    case 'enum':
      cursor.next();
      return { kind: 'enum', members: ports(cursor), loc };
    case 'fun':
    case 'proc':
      return lambda(cursor);
    case 'if':
    case 'unique':
      return parseIf(cursor);
    case 'match':
      return parseMatch(cursor);
    case 'for':
      return parseFor(cursor);
    default:
      throw cursor.expected('a value');
  }
}

function suffix(cursor: Cursor, base: Expression, style: 'word' | undefined): Expression | undefined {
  const { kind, text, loc, startsLine, followsSpace } = cursor.token;
  if (cursor.at('.')) return member(cursor, base);
  if (kind !== 'symbol' || startsLine || (style && followsSpace)) return undefined;
  if (text === '(') return { kind: 'call', callee: base, args: parseArguments(cursor), loc: base.loc };
  if (text === '[') return { kind: 'index', base, index: bracketed(cursor), loc };
  if (text === '#[') return { kind: 'delay', base, cycles: bracketed(cursor), loc };
  if (text[0] === '@') {
    cursor.next();
    const mode = (text.slice(1, -1) || 'zext') as BitMode;
    return { kind: 'bits', base, mode, pieces: cursor.list(']', () => cursor.expression()), loc };
  }
  if (style) return undefined;
  if (text === ':' || text === '::') return { kind: 'annotated', base, ...annotation(cursor), loc: base.loc };
  if ((text !== '?' && text !== '!') || followsSpace) return undefined;
  cursor.next();
  return { kind: 'probe', base, op: text, loc: base.loc };
}

export function parseOperand(cursor: Cursor, style?: 'word'): Expression {
  return cursor.nested(() => {
    const { loc } = cursor.token;
    const op = (['-', '~', '!'] as const).find((symbol) => cursor.accept(symbol));
    if (op) return { kind: 'unary', op: op === '!' ? 'not' : op, operand: parseOperand(cursor, style), loc };
    let operand = primary(cursor);
    for (let longer; (longer = suffix(cursor, operand, style)); operand = longer) cursor.deepen();
    return operand;
  });
}
