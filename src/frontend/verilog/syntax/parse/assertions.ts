// Immediate and concurrent assertions, and the declarations that serve them.

import type {
  Clocking,
  ConcurrentAssertion,
  DefaultDisable,
  ImmediateAssertion,
  PropertyDeclaration,
  Statement,
} from '../ast.js';
import { unsupported } from './cursor.js';
import { parseFormals } from './declarations.js';
import type { Parser } from './parser.js';
import { acceptUnchecked, parseProperty } from './properties.js';
import { parseEventControl } from './timing.js';

const VERBS = new Set(['assert', 'assume', 'cover', 'restrict']);

export function atAssertion(p: Parser): boolean {
  return VERBS.has(p.peek());
}

function parseActions(p: Parser, verb: string): { pass?: Statement; fail?: Statement } {
  // After a lone `;`, an `else` belongs to an enclosing `if`.
  if (p.accept(';')) return {};
  const pass = p.at('else') ? undefined : p.statement();
  return { pass, fail: verb !== 'cover' && p.accept('else') ? p.statement() : undefined };
}

function acceptDeferral(p: Parser): ImmediateAssertion['deferred'] {
  if (!p.accept('#')) return p.acceptAny('final');
  if (p.text() !== '0') throw p.expected("'0'");
  p.next();
  return '#0';
}

export function parseAssertion(p: Parser, label?: string): ImmediateAssertion | ConcurrentAssertion {
  const loc = p.loc();
  const verb = p.next() as ConcurrentAssertion['verb'];
  if (!p.acceptAny('property', 'sequence')) {
    if (verb === 'restrict') throw p.expected("'property'");
    const deferred = acceptDeferral(p);
    return {
      kind: 'assertion',
      loc,
      verb,
      label,
      deferred,
      condition: p.parenthesized(),
      ...parseActions(p, verb),
    };
  }
  p.expect('(');
  const property = acceptUnchecked(p, p.pastGroup(-1) - 1) ?? parseProperty(p);
  p.expect(')');
  return { kind: 'concurrentAssertion', loc, verb, label, property, ...parseActions(p, verb) };
}

export function parsePropertyDeclaration(p: Parser): PropertyDeclaration {
  const closer = `end${p.next()}`;
  const name = p.name();
  let length = 0;
  while (![closer, 'endmodule', '#end'].includes(p.peek(length))) length++;
  let body = acceptUnchecked(p, length, true);
  const formals = body ? [] : parseFormals(p);
  if (!body) {
    p.expect(';');
    body = parseProperty(p);
    p.accept(';');
  }
  p.expect(closer);
  p.endLabel(name.name);
  return { kind: 'property', ...name, formals, body };
}

/** `default disable iff`, or a clocking block with or without `default`. */
export function parseClockingOrDefault(p: Parser): Clocking | DefaultDisable {
  const loc = p.loc();
  const isDefault = p.accept('default');
  if (isDefault && p.accept('disable')) {
    p.expect('iff');
    const condition = p.expression();
    p.expect(';');
    return { kind: 'defaultDisable', loc, condition };
  }
  p.expect('clocking');
  const name = p.acceptName();
  if (isDefault && name !== undefined && p.accept(';')) return { kind: 'clocking', loc, isDefault, name };
  const event = parseEventControl(p);
  p.expect(';');
  if (!p.closes('endclocking')) throw unsupported(p.loc(), 'clocking blocks with signals or skews');
  p.endLabel(name);
  return { kind: 'clocking', loc, isDefault, name, event };
}
