// Operands: literals, names with their selects, calls, casts, concatenations and patterns.

import { errorAt } from '../../../../support/diagnostics.js';
import type { Location } from '../../../../support/source.js';
import type {
  Argument,
  Expression,
  FillLiteral,
  Identifier,
  Pattern,
  PatternItem,
  SystemCall,
} from '../ast.js';
import { unsupported } from './cursor.js';
import { parseNumber, parseReal, parseString, parseTime } from './literals.js';
import type { Parser } from './parser.js';
import { atTypeKeyword, parseDataType, parseScopedName } from './types.js';

/** Methods of arrays whose names are keywords. */
const KEYWORD_METHODS = ['and', 'or', 'xor', 'unique'];
const ASSIGNABLE = new Set(['identifier', 'member', 'index', 'slice', 'concat', 'pattern', 'stream']);

export function parsePrimary(p: Parser): Expression {
  let result = parseAtom(p);
  let levels = 0;
  for (; p.at("'") || (p.at("'{") && canNameType(result)); levels++) {
    p.enter();
    const { loc } = result;
    if (p.accept("'")) result = { kind: 'cast', loc, target: result, operand: p.parenthesized() };
    else result = parsePattern(p, loc, result);
  }
  p.leave(levels);
  return result;
}

function canNameType({ kind }: Expression): boolean {
  return kind === 'identifier' || kind === 'type';
}

export function checkAssignable(target: Expression): Expression {
  if (ASSIGNABLE.has(target.kind)) return target;
  throw errorAt(target.loc, 'syntax error: expected something that can be assigned');
}

/** The left side of an assignment. */
export function parseTarget(p: Parser): Expression {
  return checkAssignable(parsePrimary(p));
}

function parseAtom(p: Parser): Expression {
  switch (p.peek()) {
    case '#name':
      return parseSuffixes(p, parseIdentifier(p));
    case '#integer':
    case '#based':
      return parseNumber(p);
    case '(':
      return p.parenthesized();
    case '{':
      return parseSuffixes(p, parseBraces(p));
    case '#system':
      return parseSuffixes(p, atSystemScope(p) ? parseIdentifier(p) : parseSystemCall(p));
    case '#string':
      return parseString(p);
    case '#real':
      return parseReal(p);
    case '#time':
      return parseTime(p);
    case '#fill':
      return { kind: 'fill', loc: p.loc(), bit: p.next()[1].toLowerCase() as FillLiteral['bit'] };
    case "'{":
      return parsePattern(p, p.loc());
    default:
      return parseKeywordAtom(p);
  }
}

function parseKeywordAtom(p: Parser): Expression {
  const loc = p.loc();
  if (p.accept('$')) return { kind: 'unbounded', loc };
  if (p.accept('null')) return { kind: 'null', loc };
  if (atTypeKeyword(p)) return { kind: 'type', loc, type: parseDataType(p) };
  if (p.at('new') && p.peek(1) === '[') {
    p.skip(2);
    const size = p.expression();
    p.expect(']');
    return { kind: 'newArray', loc, size, from: p.at('(') ? p.parenthesized() : undefined };
  }
  const target = p.peek(1) === "'" && p.acceptAny('signed', 'unsigned', 'const');
  if (!target) throw p.expected('an expression');
  p.next();
  return { kind: 'cast', loc, target, operand: p.parenthesized() };
}

function atSystemScope(p: Parser): boolean {
  return p.text() === '$root' || p.text() === '$unit';
}

function parseIdentifier(p: Parser): Identifier {
  if (p.text() === '$root') return { kind: 'identifier', loc: p.loc(), name: p.next() };
  const { loc, name, scope } = parseScopedName(p);
  return { kind: 'identifier', loc, name, scope };
}

/** A dotted name and its selects, up to where `ends` holds. It is never a call. */
export function parsePath(p: Parser, ends?: () => boolean): Expression {
  return parseSuffixes(p, parseIdentifier(p), () => p.at('(') || ends?.() === true);
}

function parseSuffixes(p: Parser, base: Expression, ends?: () => boolean): Expression {
  let levels = 0;
  for (; (p.at('[') || p.at('.') || p.at('(')) && !ends?.(); levels++) {
    p.enter();
    if (p.at('[')) base = parseSelect(p, base);
    else if (p.accept('.')) {
      const { loc, name } = KEYWORD_METHODS.includes(p.peek()) ? { loc: p.loc(), name: p.next() } : p.name();
      base = { kind: 'member', loc, base, name };
    } else if (base.kind === 'identifier' || base.kind === 'member') {
      base = { kind: 'call', loc: base.loc, callee: base, args: parseArguments(p) };
    } else throw p.expected('an operator');
  }
  p.leave(levels);
  return p.at('with') && p.peek(1) === '(' ? parseWith(p, base) : base;
}

function parseWith(p: Parser, base: Expression): Expression {
  const call =
    base.kind === 'member' ? ({ kind: 'call', loc: base.loc, callee: base, args: [] } as const) : base;
  if (call.kind !== 'call') return base;
  p.next();
  return parseSuffixes(p, { ...call, with: p.parenthesized() });
}

function parseSelect(p: Parser, base: Expression): Expression {
  const loc = p.loc();
  p.next();
  const left = p.expression();
  const mode = p.acceptAny(':', '+:', '-:');
  const select: Expression = mode
    ? { kind: 'slice', loc, base, mode, left, right: p.expression() }
    : { kind: 'index', loc, base, index: left };
  p.expect(']');
  return select;
}

/** `(a, , .name(b))`. */
export function parseArguments(p: Parser): Argument[] {
  p.expect('(');
  return p.accept(')') ? [] : p.listUntil(')', () => parseArgument(p));
}

export function parseArgument(p: Parser): Argument {
  const loc = p.loc();
  if (!p.accept('.')) return { loc, value: p.at(',') || p.at(')') ? undefined : p.typical() };
  const { name } = p.name();
  p.expect('(');
  const value = p.at(')') ? undefined : p.typical();
  p.expect(')');
  return { loc, name, value };
}

export function parseSystemCall(p: Parser): SystemCall {
  const loc = p.loc();
  const name = p.next();
  const argument = (): Expression | undefined => {
    if (p.at('@')) throw unsupported(p.loc(), 'clocking events as arguments');
    return p.at(',') || p.at(')') ? undefined : p.expression();
  };
  const args = p.accept('(') && !p.accept(')') ? p.listUntil(')', argument) : [];
  return { kind: 'systemCall', loc, name, args };
}

/** The expressions after a `{`, and the `}`. */
function parseParts(p: Parser): Expression[] {
  return p.listUntil('}', () => p.expression());
}

function parseBraces(p: Parser): Expression {
  const loc = p.loc();
  p.next();
  if (p.accept('}')) return { kind: 'concat', loc, parts: [] };
  const direction = p.acceptAny('<<', '>>');
  if (direction) {
    const size = p.at('{') ? undefined : p.expression();
    p.expect('{');
    const parts = parseParts(p);
    p.expect('}');
    return { kind: 'stream', loc, direction, size, parts };
  }
  const parts = parsePartsOrCount(p);
  if (Array.isArray(parts)) return { kind: 'concat', loc, parts };
  // Tools take `{n{m{x}}}` for `{n{{m{x}}}}`.
  p.enter();
  const inner = parseBraces(p);
  p.leave();
  p.expect('}');
  return { kind: 'replicate', loc, count: parts, parts: inner.kind === 'concat' ? inner.parts : [inner] };
}

function parsePartsOrCount(p: Parser): Expression[] | Expression {
  const first = p.expression();
  if (p.at('{')) return first;
  if (p.accept(',')) return [first].concat(parseParts(p));
  if (!p.accept('}')) throw p.expected("',' or '}'");
  return [first];
}

function parsePatternItem(p: Parser): PatternItem {
  const first = p.accept('default') ? 'default' : p.expression();
  if (first !== 'default' && !p.at(':')) return { value: first };
  p.expect(':');
  return { key: first, value: p.expression() };
}

function parsePattern(p: Parser, loc: Location, type?: Expression): Pattern {
  p.next();
  if (p.accept('}')) return { kind: 'pattern', loc, type, items: [] };
  const items = p.list(() => parsePatternItem(p));
  const [first] = items;
  if (items.length === 1 && !first.key && p.accept('{')) {
    const repeated = parseParts(p).map((value) => ({ value }));
    p.expect('}');
    return { kind: 'pattern', loc, type, count: first.value, items: repeated };
  }
  if (!p.accept('}')) throw p.expected("',' or '}'");
  const odd = items.find(({ key }) => !key !== !first.key);
  if (odd)
    throw errorAt(odd.value.loc, 'syntax error: either every item of a pattern has a key, or none has');
  return { kind: 'pattern', loc, type, items };
}
