// Specify blocks. Paths and timing checks are passed over; what they declare or drive is kept.

import type { ContinuousAssign, Expression, Item } from '../ast.js';
import { OPENERS } from './cursor.js';
import { parseSpecparam } from './declarations.js';
import type { Parser } from './parser.js';
import { parsePath } from './primaries.js';

const STARTS = new Set(
  '( if ifnone #system pulsestyle_onevent pulsestyle_ondetect showcancelled noshowcancelled'.split(' '),
);
/** In `$setuphold` and `$recrem`, the delayed copies of the first two arguments are this much further on. */
const DELAYED_DISTANCE = 7;

/** Skips up to one of these tokens, outside any brackets. */
function skipTo(p: Parser, ...kinds: string[]): void {
  while (!kinds.includes(p.peek())) {
    if (p.at('#end') || p.at('endspecify')) throw p.expected(`'${kinds[0]}'`);
    p.skip(OPENERS.has(p.peek()) ? p.pastGroup(0) : 1);
  }
}

/** The signal that an argument of a timing check starts with, if any. */
function parseCheckedSignal(p: Parser): Expression | undefined {
  if (p.acceptAny('posedge', 'negedge', 'edge')) p.skip(p.pastDimensions(0));
  const signal = p.at('#name') ? parsePath(p) : undefined;
  skipTo(p, ')', ',');
  return signal;
}

function parseDelayedNets(p: Parser): ContinuousAssign[] {
  p.next();
  p.expect('(');
  const signals = p.listUntil(')', () => parseCheckedSignal(p));
  return signals.slice(0, 2).flatMap((value, at) => {
    const target = signals.at(at + DELAYED_DISTANCE);
    return target && value ? [{ kind: 'continuousAssign', loc: target.loc, target, value }] : [];
  });
}

function keyOf(target: Expression): string {
  return JSON.stringify(target, (key, value: unknown) =>
    key === 'loc' ? undefined : typeof value === 'bigint' ? String(value) : value,
  );
}

export function parseSpecify(p: Parser): Item[] {
  const loc = p.loc();
  const items: Item[] = [];
  // Several checks may name one delayed net, which has one driver.
  const delayed = new Map<string, ContinuousAssign>();
  let hasTiming = false;
  p.next();
  while (!p.closes('endspecify')) {
    if (p.at('specparam')) {
      items.push(parseSpecparam(p));
      continue;
    }
    if (!STARTS.has(p.peek())) throw p.expected('a path, a timing check or a specparam');
    hasTiming = true;
    if (p.text() === '$setuphold' || p.text() === '$recrem') {
      for (const assign of parseDelayedNets(p)) delayed.set(keyOf(assign.target), assign);
    }
    skipTo(p, ';');
    p.next();
  }
  return [...items, { kind: 'specify', loc, hasTiming, delayed: [...delayed.values()] }];
}
