// Parses binary operators, by precedence.

import type { Comparison, Expression, Infix, Link } from './ast.js';
import type { Cursor } from './cursor.js';

const LEVELS = [
  'or ||',
  'and &&',
  'not',
  '== != < <= > >= in',
  '.. ..< ..= ..+',
  '++',
  '|',
  '^',
  '&',
  '<< >>',
  '+ -',
  '* / %',
];
const [OR, AND, NOT, COMPARE, RANGE] = LEVELS.keys();
const LEVEL_OF = new Map(LEVELS.flatMap((ops, level) => ops.split(' ').map((op) => [op, level] as const)));

/** The level of the binary operator that comes next, or -1. */
function levelAt(cursor: Cursor): number {
  const { kind, text, startsLine } = cursor.token;
  if (kind !== 'symbol') return -1;
  if (text === 'not') return cursor.at('in', 1) ? COMPARE : -1;
  if (text === '-' && startsLine && !cursor.ahead(1).followsSpace && !cursor.isInList) return -1;
  return LEVEL_OF.get(text) ?? -1;
}

/** Takes a comparison's operator, if one comes next. */
export function acceptComparison(cursor: Cursor): Comparison | undefined {
  if (levelAt(cursor) !== COMPARE) return undefined;
  const { text } = cursor.next();
  return text === 'not' && cursor.accept('in') ? 'not in' : (text as Comparison);
}

function range(cursor: Cursor, from: Expression | undefined): Expression {
  const { text, loc } = cursor.next();
  const isOpen = text === '..' && (cursor.at(']') || cursor.at(','));
  const op = text === '..' ? '..=' : (text as '..<' | '..=' | '..+');
  return { kind: 'range', op, from, to: isOpen ? undefined : binary(cursor, RANGE + 1), loc };
}

function chain(cursor: Cursor, first: Expression, level: number): Expression {
  if (level === RANGE) return range(cursor, first);
  const { loc } = first;
  const rest: Link<string>[] = [];
  while (levelAt(cursor) === level) {
    const { loc } = cursor.token;
    const op = acceptComparison(cursor) ?? cursor.next().text;
    rest.push({ op, operand: binary(cursor, level + 1), loc });
  }
  if (level === COMPARE) return { kind: 'compare', first, rest: rest as Link<Comparison>[], loc };
  if (level > AND) return { kind: 'infix', first, rest: rest as Link<Infix>[], loc };
  const operands = [first, ...rest.map(({ operand }) => operand)];
  return { kind: 'logical', op: level === OR ? 'or' : 'and', operands, loc };
}

function head(cursor: Cursor, least: number): Expression {
  const { loc } = cursor.token;
  if (levelAt(cursor) === RANGE && least <= RANGE) return range(cursor, undefined);
  if (least > NOT || !cursor.accept('not')) return cursor.grammar.operand(cursor);
  return { kind: 'unary', op: 'not', operand: cursor.nested(() => binary(cursor, NOT)), loc };
}

function binary(cursor: Cursor, least: number): Expression {
  let left = head(cursor, least);
  for (
    let level = levelAt(cursor), last = Infinity;
    level >= least && level < last;
    level = levelAt(cursor)
  ) {
    left = chain(cursor, left, level);
    last = level;
  }
  return left;
}

export function parseExpression(cursor: Cursor): Expression {
  return binary(cursor, OR);
}

/** The right side of a comparison. */
export function parseComparand(cursor: Cursor): Expression {
  return binary(cursor, COMPARE + 1);
}
