// Procedural statements.

import { errorAt } from '../../../../support/diagnostics.js';
import type { Location } from '../../../../support/source.js';
import type {
  Block,
  BlockDeclaration,
  Case,
  Declarator,
  For,
  Foreach,
  If,
  Qualifier,
  RandCase,
  Statement,
  VariableDeclaration,
} from '../ast.js';
import { atAssertion, parseAssertion } from './assertions.js';
import { parseBlockName, parseCaseArms, parseIfArms } from './branches.js';
import { acceptBlockDeclaration } from './declarations.js';
import { acceptAssigning, parseUnary, parseValueOrRange } from './expressions.js';
import type { Parser } from './parser.js';
import { checkAssignable, parsePath, parseTarget } from './primaries.js';
import { acceptInnerControl, parseControl } from './timing.js';
import { atDataType, parseDataType } from './types.js';

/** What an assignment, a call or an increment starts with. */
const SIMPLE_STARTS = new Set(['#name', '#system', '{', "'{", '++', '--', 'void']);

export function parseStatement(p: Parser): Statement {
  const loc = p.loc();
  if (p.at('#name') && p.peek(1) === ':') return parseLabelled(p, loc);
  if (atAssertion(p)) return parseAssertion(p);
  const compound = acceptCompound(p, loc);
  if (compound) return compound;
  const statement = parseUnterminated(p, loc);
  p.expect(';');
  return statement;
}

function parseLabelled(p: Parser, loc: Location): Statement {
  const { name } = p.name();
  p.next();
  if (p.at('begin') || p.at('fork')) return parseBlock(p, name);
  if (atAssertion(p)) return parseAssertion(p, name);
  return { kind: 'block', loc, name, declarations: [], body: [p.statement()] };
}

/** A statement that ends in another statement or in a keyword. */
function acceptCompound(p: Parser, loc: Location): Statement | undefined {
  switch (p.peek()) {
    case 'begin':
    case 'fork':
      return parseBlock(p);
    case 'unique':
    case 'unique0':
    case 'priority':
      return parseBranching(p, loc, p.next() as Qualifier);
    case 'if':
    case 'case':
    case 'casez':
    case 'casex':
      return parseBranching(p, loc);
    case '#':
    case '##':
    case '@':
      return { kind: 'timed', loc, control: parseControl(p), body: p.statement() };
  }
  if (p.accept('randcase')) return parseRandCase(p, loc);
  if (p.accept('for')) return parseFor(p, loc);
  if (p.accept('foreach')) return parseForeach(p, loc);
  if (p.accept('while')) return { kind: 'while', loc, condition: p.parenthesized(), body: p.statement() };
  if (p.accept('repeat')) return { kind: 'repeat', loc, count: p.parenthesized(), body: p.statement() };
  if (p.accept('forever')) return { kind: 'forever', loc, body: p.statement() };
  if (p.peek(1) === 'fork' || !p.accept('wait')) return undefined;
  return { kind: 'wait', loc, condition: p.parenthesized(), body: p.statement() };
}

function parseRandCase(p: Parser, loc: Location): RandCase {
  const arms = [];
  do {
    const weight = p.expression();
    p.expect(':');
    arms.push({ weight, body: p.statement() });
  } while (!p.closes('endcase'));
  return { kind: 'randcase', loc, arms };
}

/** A statement that ends in `;`, up to there. */
function parseUnterminated(p: Parser, loc: Location): Statement {
  const kind = p.peek();
  if (kind === ';') return { kind: 'empty', loc };
  if (SIMPLE_STARTS.has(kind) && !(p.peek(1) === '#name' && kind === '#name')) return parseSimple(p);
  if (p.acceptAny('break', 'continue')) return { kind: kind as 'break' | 'continue', loc };
  if (p.accept('return')) return { kind: 'return', loc, value: p.at(';') ? undefined : p.expression() };
  if (p.acceptAny('release', 'deassign'))
    return { kind: kind as 'release' | 'deassign', loc, target: parseTarget(p) };
  if (p.accept('->')) return { kind: 'trigger', loc, blocking: true, event: parsePath(p) };
  if (p.accept('->>'))
    return { kind: 'trigger', loc, blocking: false, control: acceptInnerControl(p), event: parsePath(p) };
  if (p.acceptAny('disable', 'wait')) {
    if (p.accept('fork')) return { kind: kind === 'wait' ? 'waitFork' : 'disableFork', loc };
    return { kind: 'disable', loc, target: parsePath(p) };
  }
  if (p.acceptAny('force', 'assign')) {
    const target = parseTarget(p);
    p.expect('=');
    return { kind: kind === 'force' ? 'force' : 'proceduralAssign', loc, target, value: p.expression() };
  }
  if (p.accept('do')) {
    const body = p.statement();
    p.expect('while');
    return { kind: 'doWhile', loc, body, condition: p.parenthesized() };
  }
  if (acceptBlockDeclaration(p)) {
    throw errorAt(loc, 'syntax error: a declaration must come first in a block, before any statement');
  }
  throw p.expected('a statement');
}

/** An assignment, a call or an increment. */
function parseSimple(p: Parser): Statement {
  const loc = p.loc();
  const discards = p.accept('void');
  if (discards) p.expect("'");
  const first = discards ? p.parenthesized() : parseUnary(p);
  const blocking = discards || !p.accept('<=');
  const assigning = discards ? undefined : blocking ? acceptAssigning(p) : {};
  if (assigning) {
    const target = checkAssignable(first);
    const { op } = assigning;
    const control = op ? undefined : acceptInnerControl(p);
    return { kind: 'assign', loc, blocking, target, op, control, value: p.expression() };
  }
  if (first.kind === 'call' || first.kind === 'systemCall' || first.kind === 'increment') {
    return { kind: 'expression', loc, expression: first, discards };
  }
  if ((first.kind !== 'identifier' && first.kind !== 'member') || !p.at(';'))
    throw p.expected("'=', '<=' or a call");
  return { kind: 'expression', loc, expression: { kind: 'call', loc, callee: first, args: [] } };
}

function parseBlock(p: Parser, label?: string): Block {
  const loc = p.loc();
  const isFork = p.next() === 'fork';
  const name = parseBlockName(p, label);
  const declarations: BlockDeclaration[] = [];
  for (let parsed; (parsed = acceptBlockDeclaration(p));) {
    for (const declaration of parsed) declarations.push(declaration);
    while (p.at(';') && !isFork) p.next();
  }
  const body: Statement[] = [];
  let join: Block['join'];
  while (
    !(isFork && (join = p.acceptAny('join', 'join_any', 'join_none'))) &&
    !p.closes(isFork ? 'join' : 'end')
  ) {
    body.push(p.statement());
  }
  p.endLabel(name);
  return { kind: 'block', loc, name, join, declarations, body };
}

function parseBranching(p: Parser, loc: Location, qualifier?: Qualifier): If | Case {
  const body = (): Statement => p.statement();
  if (p.at('if')) return { kind: 'if', loc, qualifier, ...parseIfArms(p, body) };
  const keyword = p.acceptAny('case', 'casez', 'casex');
  if (!keyword) throw p.expected("'if' or 'case'");
  const subject = p.parenthesized();
  const match = keyword === 'case' && p.accept('inside') ? 'inside' : keyword;
  const arms = parseCaseArms(p, () => (match === 'inside' ? parseValueOrRange(p) : p.expression()), body);
  return { kind: 'case', loc, qualifier, match, subject, ...arms };
}

function parseLoopVariables(p: Parser): VariableDeclaration[] {
  const declarations: (VariableDeclaration & { declarators: Declarator[] })[] = [];
  p.listUntil(';', () => {
    const loc = p.loc();
    if (p.accept('var') || atDataType(p)) {
      declarations.push({ kind: 'variable', loc, isConst: false, type: parseDataType(p), declarators: [] });
    }
    const name = p.name();
    p.expect('=');
    declarations[declarations.length - 1].declarators.push({ ...name, unpacked: [], init: p.expression() });
  });
  return declarations;
}

function parseFor(p: Parser, loc: Location): For {
  const statementsUntil = (closer: string): Statement[] =>
    p.accept(closer) ? [] : p.listUntil(closer, () => parseSimple(p));
  p.expect('(');
  const declares = p.at('var') || atDataType(p);
  const declarations = declares ? parseLoopVariables(p) : [];
  const init = declares ? [] : statementsUntil(';');
  const condition = p.at(';') ? undefined : p.expression();
  p.expect(';');
  return { kind: 'for', loc, declarations, init, condition, step: statementsUntil(')'), body: p.statement() };
}

function parseForeach(p: Parser, loc: Location): Foreach {
  p.expect('(');
  // The last brackets hold the variables; what comes before them is the array.
  const end = p.index + p.pastGroup(-1) - 1;
  const array = parsePath(p, () => p.at('[') && p.index + p.pastGroup(0) === end);
  p.expect('[');
  const variables = p.listUntil(']', () => (p.at(',') || p.at(']') ? undefined : p.name()));
  p.expect(')');
  return { kind: 'foreach', loc, array, variables, body: p.statement() };
}
