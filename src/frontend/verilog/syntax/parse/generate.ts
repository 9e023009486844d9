// Generate constructs.

import { errorAt } from '../../../../support/diagnostics.js';
import type { Expression, GenerateBlock, GenerateCase, GenerateFor, GenerateIf, Item, Name } from '../ast.js';
import { parseBlockName, parseCaseArms, parseIfArms } from './branches.js';
import { acceptAssigning, parseUnary } from './expressions.js';
import { plainInteger } from './literals.js';
import type { Parser } from './parser.js';

export function atGenerateBlock(p: Parser): boolean {
  return p.at('begin') || (p.at('#name') && p.peek(1) === ':' && p.peek(2) === 'begin');
}

export function parseGenerateBlock(p: Parser): GenerateBlock {
  const loc = p.loc();
  const bare = !atGenerateBlock(p);
  let name: string | undefined;
  let items: Item[] = [];
  p.enter();
  if (bare) p.item(items);
  else {
    const label = p.acceptName();
    p.skip(label === undefined ? 1 : 2);
    name = parseBlockName(p, label);
    items = p.itemsUntil('end');
    p.endLabel(name);
  }
  const misplaced = items.find(
    (item) => item.kind === 'specify' || (item.kind === 'parameter' && item.keyword === 'specparam'),
  );
  if (misplaced) throw errorAt(misplaced.loc, 'a generate block cannot hold a specify block or a specparam');
  p.leave();
  return { kind: 'generateBlock', loc, name, bare, items };
}

export function parseGenerateIf(p: Parser): GenerateIf {
  return { kind: 'generateIf', loc: p.loc(), ...parseIfArms(p, () => parseGenerateBlock(p)) };
}

export function parseGenerateCase(p: Parser): GenerateCase {
  const loc = p.loc();
  p.next();
  const subject = p.parenthesized();
  const label = (): Expression => p.expression();
  return { kind: 'generateCase', loc, subject, ...parseCaseArms(p, label, () => parseGenerateBlock(p)) };
}

/** Reads a loop's step, and gives the value that it assigns. */
function parseStep(p: Parser, variable: Name): Expression {
  const first = parseUnary(p);
  const { loc } = first;
  const left = first.kind === 'increment' ? first.target : first;
  if (left.kind !== 'identifier' || left.name !== variable.name) {
    throw errorAt(loc, `the step of this loop must assign its variable, '${variable.name}'`);
  }
  if (first.kind === 'increment')
    return { kind: 'binary', loc, op: first.op, left, right: plainInteger('1', loc) };
  const assigning = acceptAssigning(p);
  if (!assigning) throw p.expected("'='");
  const right = p.expression();
  return assigning.op ? { kind: 'binary', loc, op: assigning.op, left, right } : right;
}

export function parseGenerateFor(p: Parser): GenerateFor {
  const loc = p.loc();
  p.next();
  p.expect('(');
  const declares = p.accept('genvar');
  const variable = p.name('a genvar');
  p.expect('=');
  const init = p.expression();
  p.expect(';');
  const condition = p.expression();
  p.expect(';');
  const next = parseStep(p, variable);
  p.expect(')');
  return { kind: 'generateFor', loc, variable, declares, init, condition, next, body: parseGenerateBlock(p) };
}
