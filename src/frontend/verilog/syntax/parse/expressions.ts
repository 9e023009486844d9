// Operators, by precedence climbing. Chains are read in loops.

import type {
  AssigningOperator,
  BinaryOperator,
  Conditional,
  Expression,
  UnaryOperator,
  ValueRange,
} from '../ast.js';
import type { Parser } from './parser.js';
import { parsePrimary } from './primaries.js';

/** From the loosest binding to the tightest. */
const LEVELS = [
  '||',
  '&&',
  '|',
  '^ ~^',
  '&',
  '== != === !== ==? !=?',
  '< <= > >= inside',
  '<< >> <<< >>>',
  '+ -',
  '* / %',
  '**',
];
const PRECEDENCE = new Map(LEVELS.flatMap((level, rank) => level.split(' ').map((op) => [op, rank])));
const UNARY = new Set('+ - ! ~ & ~& | ~| ^ ~^'.split(' '));
const ASSIGNING = new Set('= += -= *= /= %= &= |= ^= <<= >>= <<<= >>>='.split(' '));

export function parseExpression(p: Parser): Expression {
  p.enter();
  let result = parseConditional(p);
  if (p.at('->') || p.at('<->')) {
    const loc = p.loc();
    result = { kind: 'binary', loc, op: p.next() as BinaryOperator, left: result, right: parseExpression(p) };
  }
  p.leave();
  return result;
}

function parseConditional(p: Parser): Expression {
  let last = parseBinary(p, 0);
  if (!p.at('?')) return last;
  const loc = p.loc();
  const arms: Conditional['arms'][number][] = [];
  while (p.accept('?')) {
    arms.push({ condition: last, value: parseExpression(p) });
    p.expect(':');
    last = parseBinary(p, 0);
  }
  return { kind: 'conditional', loc, arms, otherwise: last };
}

function parseBinary(p: Parser, lowest: number): Expression {
  let left = parseUnary(p);
  let levels = 0;
  for (let rank; (rank = PRECEDENCE.get(p.peek()) ?? -1) >= lowest;) {
    const loc = p.loc();
    const op = p.peek();
    // The operators of one chain nest once, and only if the chain is itself an operand.
    if (op === 'inside' || (lowest > 0 && levels === 0)) {
      p.enter();
      levels++;
    }
    p.next();
    if (op === 'inside') {
      p.expect('{');
      left = { kind: 'inside', loc, operand: left, set: p.listUntil('}', () => parseValueOrRange(p)) };
    } else left = { kind: 'binary', loc, op: op as BinaryOperator, left, right: parseBinary(p, rank + 1) };
  }
  p.leave(levels);
  return left;
}

export function parseUnary(p: Parser): Expression {
  const op = p.peek();
  if (!UNARY.has(op) && !isIncrement(op)) {
    const target = parsePrimary(p);
    if (!isIncrement(p.peek())) return target;
    return { kind: 'increment', loc: p.loc(), op: p.next() === '++' ? '+' : '-', prefix: false, target };
  }
  const loc = p.loc();
  p.next();
  p.enter();
  const operand = parseUnary(p);
  p.leave();
  if (isIncrement(op))
    return { kind: 'increment', loc, op: op === '++' ? '+' : '-', prefix: true, target: operand };
  return { kind: 'unary', loc, op: op as UnaryOperator, operand };
}

function isIncrement(kind: string): boolean {
  return kind === '++' || kind === '--';
}

/** Consumes `=`, which has no `op`, or the likes of `+=`. */
export function acceptAssigning(p: Parser): { op?: AssigningOperator } | undefined {
  if (!ASSIGNING.has(p.peek())) return undefined;
  return { op: (p.next().slice(0, -1) || undefined) as AssigningOperator | undefined };
}

export function parseValueOrRange(p: Parser): Expression | ValueRange {
  const loc = p.loc();
  if (!p.accept('[')) return parseExpression(p);
  const low = parseExpression(p);
  p.expect(':');
  const high = parseExpression(p);
  p.expect(']');
  return { kind: 'range', loc, low, high };
}

export function parseTypical(p: Parser): Expression {
  const first = parseExpression(p);
  if (!p.accept(':')) return first;
  const typical = parseExpression(p);
  p.expect(':');
  parseExpression(p);
  return typical;
}

/** What may stand in parentheses: also an assignment. */
export function parseEnclosed(p: Parser): Expression {
  const target = parseTypical(p);
  const assigning = acceptAssigning(p);
  return assigning
    ? { kind: 'assignExpression', loc: target.loc, target, ...assigning, value: parseExpression(p) }
    : target;
}
