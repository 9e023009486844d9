// Delays, event controls and strengths.

import { errorAt } from '../../../../support/diagnostics.js';
import type {
  Delay,
  DelayControl,
  EventControl,
  EventTerm,
  Expression,
  RepeatControl,
  Strength,
  StrengthLevel,
} from '../ast.js';
import { unsupported } from './cursor.js';
import { parseNumber, parseReal, parseTime, plainInteger } from './literals.js';
import type { Parser } from './parser.js';
import { parsePath } from './primaries.js';
import { parseScopedName } from './types.js';

const EVENT_OPERATORS = new Set(['posedge', 'negedge', 'edge', 'or', 'iff']);
const STRENGTH = /^(supply|strong|pull|weak|highz)([01])$/;

/** What follows `#` or `##` without parentheses. */
export function parseDelayValue(p: Parser): Expression {
  const loc = p.loc();
  if (p.at('#real')) return parseReal(p);
  if (p.at('#time')) return parseTime(p);
  if (p.at('#integer')) {
    // In `a = #1 'b0` the delay is not a size.
    const isSize = p.peek(1) === '#based' && p.offset(1) === p.offset() + p.text().length;
    return isSize ? parseNumber(p) : plainInteger(p.next(), loc);
  }
  if (!p.at('#name')) throw p.expected('a delay');
  return p.peek(1) === '.' ? parsePath(p) : { kind: 'identifier', ...parseScopedName(p) };
}

function parseDelay(p: Parser, most = 3): Delay {
  const loc = p.loc();
  p.expect('#');
  const values = p.accept('(') ? p.listUntil(')', () => p.typical()) : [parseDelayValue(p)];
  if (values.length > most)
    throw errorAt(values[most].loc, `syntax error: this delay takes at most ${most} of these values`);
  return { loc, values };
}

export function acceptDelay(p: Parser): Delay | undefined {
  return p.at('#') ? parseDelay(p) : undefined;
}

/** Reads from `(` to `)`. */
function parseEventTerms(p: Parser, terms: EventTerm[]): EventTerm[] {
  p.enter();
  p.expect('(');
  do {
    if (p.atGroupWith(EVENT_OPERATORS)) parseEventTerms(p, terms);
    else {
      const loc = p.loc();
      const edge = p.acceptAny('posedge', 'negedge', 'edge');
      terms.push({ loc, edge, value: p.expression(), iff: p.accept('iff') ? p.expression() : undefined });
    }
  } while (p.acceptAny('or', ','));
  p.expect(')');
  p.leave();
  return terms;
}

export function parseEventControl(p: Parser): EventControl {
  const loc = p.loc();
  p.expect('@');
  if (p.accept('*')) return { kind: 'event', loc, terms: '*' };
  if (p.at('#name')) return { kind: 'event', loc, terms: [{ loc: p.loc(), value: parsePath(p) }] };
  if (!p.at('(') || p.peek(1) !== '*') return { kind: 'event', loc, terms: parseEventTerms(p, []) };
  p.skip(2);
  p.expect(')');
  return { kind: 'event', loc, terms: '*' };
}

export function parseControl(p: Parser): DelayControl | EventControl {
  if (p.at('##')) throw unsupported(p.loc(), 'cycle delays outside assertions');
  return p.at('#') ? { kind: 'delay', ...parseDelay(p, 1) } : parseEventControl(p);
}

/** The timing control inside an assignment, if there is one. */
export function acceptInnerControl(p: Parser): DelayControl | EventControl | RepeatControl | undefined {
  if (p.at('#') || p.at('@') || p.at('##')) return parseControl(p);
  if (!p.at('repeat')) return undefined;
  const loc = p.loc();
  p.next();
  return { kind: 'repeatEvent', loc, count: p.parenthesized(), event: parseEventControl(p) };
}

/** `oneSided` allows a strength for just one value. */
export function acceptStrength(p: Parser, oneSided = false): Strength | undefined {
  if (!p.at('(') || !STRENGTH.test(p.peek(1))) return undefined;
  const loc = p.loc();
  p.next();
  const levels: (StrengthLevel | undefined)[] = [];
  const given = p.listUntil(')', () => {
    const match = STRENGTH.exec(p.peek());
    if (!match) throw p.expected('a strength');
    p.next();
    levels[Number(match[2])] = match[1] as StrengthLevel;
  }).length;
  const [zero, one] = levels;
  if (!(given === 2 ? zero && one : given === 1 && oneSided) || (zero === 'highz' && one === 'highz')) {
    throw errorAt(loc, 'syntax error: expected one strength for 0 and one for 1, not both of them highz');
  }
  return { loc, zero, one };
}
