// Properties and sequences. A look at the tokens first decides whether one keeps to the simple forms.

import type { Property } from '../ast.js';
import { CLOSERS, OPENERS } from './cursor.js';
import type { Parser } from './parser.js';
import { parseDelayValue, parseEventControl } from './timing.js';

/** The operators of the simple forms. */
const SIMPLE = new Set(['##', '|->', '|=>', 'not', 'and', 'or', '@', 'disable']);
const EDGES = new Set(['posedge', 'negedge', 'edge']);
const BEYOND = new Set(
  `throughout within intersect first_match implies until s_until until_with s_until_with always s_always
  eventually s_eventually nexttime s_nexttime strong weak accept_on reject_on sync_accept_on sync_reject_on
  if case dist local #-# #=#`.split(/\s+/),
);

/** What a bracket holds. Inside an operand, such as the arguments of a call, only values are simple. */
type Group = 'property' | 'operand' | 'event';

/** Names the form that the token this far ahead belongs to, unless that is a simple one. */
function formBeyond(p: Parser, ahead: number, group: Group | undefined): string | undefined {
  const [before, kind, after] = [p.peek(ahead - 1), p.peek(ahead), p.peek(ahead + 1)];
  if (BEYOND.has(kind) || (kind === 'iff' && before !== 'disable' && group !== 'event')) return `'${kind}'`;
  if (kind === '[' && before === '##') return 'a range of delays';
  if (kind === '[' && (['*', '=', '->'].includes(after) || (after === '+' && p.peek(ahead + 2) === ']'))) {
    return 'repetition';
  }
  if (kind === ',' && group === 'property') return 'a match item';
  return group === 'operand' && (SIMPLE.has(kind) || EDGES.has(kind))
    ? 'a sequence or event as an argument'
    : undefined;
}

function groupOpened(p: Parser, ahead: number, outer: Group | undefined): Group {
  const before = p.peek(ahead - 1);
  if (before === '@' || outer === 'event') return 'event';
  const isCall = (before === '#name' && p.peek(ahead - 2) !== '##') || before === '#system';
  return p.peek(ahead) !== '(' || isCall || outer === 'operand' ? 'operand' : 'property';
}

/**
 * Skips the next `length` tokens if they go beyond the simple forms.
 * Those of a declaration start with its formal arguments and a `;`.
 */
export function acceptUnchecked(p: Parser, length: number, isDeclaration = false): Property | undefined {
  const groups: Group[] = [];
  let semicolons = 0;
  for (let ahead = 0; ahead < length; ahead++) {
    const kind = p.peek(ahead);
    const declaresVariable = kind === ';' && ++semicolons > 1 && ahead < length - 1 && isDeclaration;
    const construct = declaresVariable ? 'a local variable' : formBeyond(p, ahead, groups.at(-1));
    if (construct) {
      const loc = p.loc();
      p.skip(length);
      return { kind: 'unchecked', loc, construct };
    }
    if (OPENERS.has(kind)) groups.push(groupOpened(p, ahead, groups.at(-1)));
    else if (CLOSERS.has(kind)) groups.pop();
  }
  return undefined;
}

export function parseProperty(p: Parser): Property {
  p.enter();
  let result = parseChain(p, 'or', () => parseChain(p, 'and', () => parseNegation(p)));
  const loc = p.loc();
  const op = p.acceptAny('|->', '|=>');
  if (op) result = { kind: 'implication', loc, op, left: result, right: parseProperty(p) };
  p.leave();
  return result;
}

function parseChain(p: Parser, kind: 'and' | 'or', parseOperand: () => Property): Property {
  let left = parseOperand();
  let levels = 0;
  for (; p.accept(kind); levels++) {
    p.enter();
    left = { kind, loc: left.loc, left, right: parseOperand() };
  }
  p.leave(levels);
  return left;
}

function parseNegation(p: Parser): Property {
  const loc = p.loc();
  if (!p.accept('not')) return parseSequence(p);
  p.enter();
  const body = parseNegation(p);
  p.leave();
  return { kind: 'not', loc, body };
}

function parseSequence(p: Parser): Property {
  let left = p.at('##') ? undefined : parseOperand(p);
  let levels = 0;
  for (; !left || p.at('##'); levels++) {
    p.enter();
    const loc = p.loc();
    p.next();
    const cycles = p.at('(') ? p.parenthesized() : parseDelayValue(p);
    left = { kind: 'delay', loc, left, cycles, right: p.at('##') ? parseSequence(p) : parseOperand(p) };
  }
  p.leave(levels);
  return left;
}

function parseOperand(p: Parser): Property {
  const loc = p.loc();
  if (p.at('@')) return { kind: 'clocked', loc, clock: parseEventControl(p), body: parseProperty(p) };
  if (p.accept('disable')) {
    p.expect('iff');
    return { kind: 'disableIff', loc, condition: p.parenthesized(), body: parseProperty(p) };
  }
  if (!p.atGroupWith(SIMPLE)) return { kind: 'boolean', loc, value: p.expression() };
  p.next();
  const property = parseProperty(p);
  p.expect(')');
  return property;
}
