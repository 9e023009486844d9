// Declarations of variables, nets, parameters and types, and imports.

import { errorAt } from '../../../../support/diagnostics.js';
import type {
  BlockDeclaration,
  DataType,
  Declarator,
  Formal,
  LetDeclaration,
  Name,
  NetDeclaration,
  NetType,
  PackageImport,
  ParameterDeclaration,
  Typedef,
  TypeParameterDeclaration,
  VariableDeclaration,
} from '../ast.js';
import { NET_TYPES } from '../keywords.js';
import type { Parser } from './parser.js';
import { parsePath } from './primaries.js';
import { acceptDelay, acceptStrength } from './timing.js';
import {
  atDataType,
  parseDataType,
  parseDeclarator,
  parseDeclarators,
  parseDimensions,
  parseOptionalType,
  pastNamedType,
} from './types.js';

type AnyParameter = ParameterDeclaration | TypeParameterDeclaration;

const VARIABLE_PREFIXES = new Set(['const', 'var', 'static', 'automatic']);

/** Reads a declaration that may stand in a block, if one starts here. It may come to no node, or to several. */
export function acceptBlockDeclaration(p: Parser): BlockDeclaration[] | undefined {
  switch (p.peek()) {
    case 'parameter':
    case 'localparam': {
      const declaration = parseParameter(p, p.next() as 'parameter' | 'localparam', false);
      p.expect(';');
      return [declaration];
    }
    case 'typedef':
      return parseTypedef(p);
    case 'import':
      return parseImports(p);
    case 'let':
      return [parseLet(p)];
  }
  const isCast = p.peek(1) === "'" || p.peek(1) === "'{";
  return !isCast && (VARIABLE_PREFIXES.has(p.peek()) || atDataType(p)) ? [parseVariable(p)] : undefined;
}

function parseVariable(p: Parser): VariableDeclaration {
  const loc = p.loc();
  const isConst = p.accept('const');
  const early = p.acceptAny('static', 'automatic');
  const isVar = p.accept('var');
  const lifetime = early ?? p.acceptAny('static', 'automatic');
  const type = isVar ? parseOptionalType(p) : parseDataType(p);
  return { kind: 'variable', loc, isConst, lifetime, type, declarators: parseDeclarators(p) };
}

export function acceptNetType(p: Parser): NetType | undefined {
  return NET_TYPES.has(p.peek()) ? (p.next() as NetType) : undefined;
}

export function parseNet(p: Parser): NetDeclaration {
  const loc = p.loc();
  const netType = p.next() as NetType;
  // A charge strength says only how a stored value fares against others, which two-state nets never ask.
  if (netType === 'trireg' && p.at('(') && ['small', 'medium', 'large'].includes(p.peek(1))) {
    p.skip(2);
    p.expect(')');
  }
  const early = acceptStrength(p);
  p.acceptAny('vectored', 'scalared');
  const type = parseOptionalType(p);
  const strength = early ?? acceptStrength(p);
  return {
    kind: 'net',
    loc,
    netType,
    strength,
    type,
    delay: acceptDelay(p),
    declarators: parseDeclarators(p),
  };
}

/** Reads names for as long as they share what stands before the first. In a header, values are optional. */
function parseParameterNames<T>(p: Parser, inHeader: boolean, parse: () => T): T[] {
  const names = [parse()];
  while (p.accept(',')) {
    if (inHeader && (!p.at('#name') || pastNamedType(p) > 0)) {
      p.skip(-1);
      break;
    }
    names.push(parse());
  }
  return names;
}

function parseValueParameter(p: Parser, inHeader: boolean): Declarator {
  const { loc, name } = p.name();
  const unpacked = parseDimensions(p);
  if (inHeader && !p.at('=')) return { loc, name, unpacked };
  p.expect('=');
  return { loc, name, unpacked, init: p.typical() };
}

function parseTypeParameter(p: Parser, inHeader: boolean): Name & { init?: DataType } {
  const name = p.name();
  if (inHeader && !p.at('=')) return name;
  p.expect('=');
  return { ...name, init: parseDataType(p) };
}

/** Reads what follows the keyword. */
function parseParameter(p: Parser, keyword: 'parameter' | 'localparam', inHeader: boolean): AnyParameter {
  const loc = p.loc();
  if (p.peek(1) !== '(' && p.accept('type')) {
    const declarators = parseParameterNames(p, inHeader, () => parseTypeParameter(p, inHeader));
    return { kind: 'typeParameter', loc, keyword, declarators };
  }
  const type = parseOptionalType(p);
  const declarators = parseParameterNames(p, inHeader, () => parseValueParameter(p, inHeader));
  return { kind: 'parameter', loc, keyword, type, declarators };
}

/** The `#(...)` of a header. */
export function parseParameterList(p: Parser): AnyParameter[] {
  p.expect('#');
  p.expect('(');
  if (p.accept(')')) return [];
  let keyword: 'parameter' | 'localparam' = 'parameter';
  return p.listUntil(')', () => {
    if (p.at('[') || p.at('signed') || p.at('unsigned'))
      throw errorAt(p.loc(), "syntax error: a range or a signing needs 'parameter' or a type before it");
    keyword = p.acceptAny('parameter', 'localparam') ?? keyword;
    return parseParameter(p, keyword, true);
  });
}

export function parseSpecparam(p: Parser): ParameterDeclaration {
  const loc = p.loc();
  p.next();
  const type = parseOptionalType(p);
  const declarators = p.listUntil(';', () => {
    if (!p.text().startsWith('PATHPULSE$') || p.peek(2) !== '(') return [parseValueParameter(p, false)];
    // Pulse limits belong to path delays, and are no value.
    p.skip(p.pastGroup(2));
    return [];
  });
  return { kind: 'parameter', loc, keyword: 'specparam', type, declarators: declarators.flat() };
}

function parseTypedef(p: Parser): Typedef[] {
  p.next();
  const keywords = p.at('enum') || p.at('struct') || p.at('union') ? 1 : 0;
  if (p.peek(keywords) === '#name' && p.peek(keywords + 1) === ';') {
    p.skip(keywords + 2);
    return [];
  }
  const isMember = p.at('#name') && p.peek(p.pastDimensions(1)) === '.';
  const type: DataType = isMember
    ? { kind: 'typeOf', loc: p.loc(), operand: parsePath(p) }
    : parseDataType(p);
  const typedef: Typedef = { kind: 'typedef', ...p.name(), type, unpacked: parseDimensions(p) };
  p.expect(';');
  return [typedef];
}

/** `import a::b, c::*;` or the same with `export`. */
export function parseImports(p: Parser): PackageImport[] {
  const kind = p.next() as PackageImport['kind'];
  return p.listUntil(';', () => {
    const loc = p.loc();
    const from = kind === 'export' && p.accept('*') ? '*' : p.name("a package's name").name;
    p.expect('::');
    return { kind, loc, package: from, name: p.accept('*') ? '*' : p.name("a name or '*'").name };
  });
}

/** The formal arguments of a `let`, property or sequence, if it has any. */
export function parseFormals(p: Parser): Formal[] {
  if (!p.accept('(') || p.accept(')')) return [];
  let type: DataType | undefined;
  return p.listUntil(')', () => {
    const untyped = p.acceptAny('untyped', 'sequence', 'property');
    if (!type || untyped || atDataType(p) || p.at('[')) type = parseOptionalType(p);
    return { ...parseDeclarator(p), type };
  });
}

function parseLet(p: Parser): LetDeclaration {
  p.next();
  const name = p.name();
  const formals = parseFormals(p);
  p.expect('=');
  const value = p.expression();
  p.expect(';');
  return { kind: 'let', ...name, formals, value };
}
