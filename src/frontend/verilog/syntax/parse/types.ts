// Data types, dimensions and declarators.

import { errorAt } from '../../../../support/diagnostics.js';
import type {
  AtomType,
  DataType,
  Declarator,
  Dimension,
  EnumMember,
  EnumType,
  ImplicitType,
  Name,
  Range,
  Signing,
  SimpleType,
  StructMember,
  StructType,
  VectorType,
} from '../ast.js';
import { unsupported } from './cursor.js';
import type { Parser } from './parser.js';

const VECTORS = new Set(['logic', 'reg', 'bit']);
const ATOMS = new Set(['byte', 'shortint', 'int', 'longint', 'integer', 'time']);
const SIMPLE = new Set(['real', 'realtime', 'shortreal', 'string', 'event', 'chandle', 'void']);
const TYPE_KEYWORDS = new Set([...VECTORS, ...ATOMS, ...SIMPLE, 'enum', 'struct', 'union', 'type']);

export function atTypeKeyword(p: Parser): boolean {
  return TYPE_KEYWORDS.has(p.peek());
}

/** If a named type and then a declared name stand here, how far ahead that name is. Otherwise 0. */
export function pastNamedType(p: Parser): number {
  const scoped = p.peek(1) === '::';
  if (!p.hasNamedTypes || (!p.at('#name') && !(scoped && p.at('#system')))) return 0;
  const ahead = p.pastDimensions(scoped ? 3 : 1);
  return p.peek(ahead) === '#name' ? ahead : 0;
}

/** Whether a type, and not just a signing or a range, stands before a declared name. */
export function atDataType(p: Parser): boolean {
  return atTypeKeyword(p) || pastNamedType(p) > 0;
}

/** Whether nothing was written for the type. */
export function isBlank(type: DataType): boolean {
  return type.kind === 'implicit' && !type.signing && type.packed.length === 0;
}

export function parseScopedName(p: Parser): Name & { readonly scope?: string } {
  const first = p.text() === '$unit' && p.peek(1) === '::' ? { loc: p.loc(), name: p.next() } : p.name();
  if (!p.accept('::')) return first;
  const { name } = p.name();
  if (p.at('::')) throw unsupported(first.loc, 'classes');
  return { loc: first.loc, name, scope: first.name };
}

function parseSigning(p: Parser): Signing | undefined {
  return p.acceptAny('signed', 'unsigned');
}

function parsePacked(p: Parser): Range[] {
  const ranges: Range[] = [];
  while (p.at('[')) {
    const range = parseDimension(p, ranges.length);
    if (range.kind !== 'range')
      throw errorAt(range.loc, 'syntax error: a packed dimension needs two bounds, as in [7:0]');
    ranges.push(range);
  }
  return ranges;
}

/** Dimensions nest: `before` is how many precede this one. */
function parseDimension(p: Parser, before: number): Dimension {
  p.enter(before);
  const dimension = parseBounds(p);
  p.expect(']');
  p.leave(before);
  return dimension;
}

function parseBounds(p: Parser): Dimension {
  const loc = p.loc();
  p.next();
  if (p.at(']')) return { kind: 'dynamic', loc };
  if (p.accept('*')) return { kind: 'associative', loc };
  if (p.accept('$')) return { kind: 'queue', loc, bound: p.accept(':') ? p.expression() : undefined };
  const left = p.expression();
  if (p.accept(':')) return { kind: 'range', loc, left, right: p.expression() };
  return left.kind === 'type'
    ? { kind: 'associative', loc, key: left.type }
    : { kind: 'size', loc, size: left };
}

export function parseDimensions(p: Parser): Dimension[] {
  const dimensions: Dimension[] = [];
  while (p.at('[')) dimensions.push(parseDimension(p, dimensions.length));
  return dimensions;
}

export function parseDeclarator(p: Parser): Declarator {
  const { loc, name } = p.name();
  return { loc, name, unpacked: parseDimensions(p), init: p.accept('=') ? p.expression() : undefined };
}

/** The names that end a declaration, and its `;`. */
export function parseDeclarators(p: Parser): Declarator[] {
  return p.listUntil(';', () => parseDeclarator(p));
}

function parseImplicitType(p: Parser): ImplicitType {
  return { kind: 'implicit', loc: p.loc(), signing: parseSigning(p), packed: parsePacked(p) };
}

/** The type, if any, before a declared name. */
export function parseOptionalType(p: Parser): DataType {
  if (atDataType(p)) return parseDataType(p);
  if (p.at('virtual')) throw p.expected('a type');
  return parseImplicitType(p);
}

export function parseDataType(p: Parser): DataType {
  const loc = p.loc();
  const kind = p.peek();
  if (VECTORS.has(kind)) {
    const keyword = p.next() as VectorType['keyword'];
    return { kind: 'vector', loc, keyword, signing: parseSigning(p), packed: parsePacked(p) };
  }
  if (ATOMS.has(kind))
    return { kind: 'atom', loc, keyword: p.next() as AtomType['keyword'], signing: parseSigning(p) };
  if (SIMPLE.has(kind)) return { kind: 'simple', loc, keyword: p.next() as SimpleType['keyword'] };
  if (p.accept('type')) return { kind: 'typeOf', loc, operand: p.parenthesized() };
  if (kind === 'enum' || kind === 'struct' || kind === 'union') {
    p.enter();
    const type = kind === 'enum' ? parseEnum(p) : parseStruct(p);
    p.leave();
    return type;
  }
  if (kind !== '#name' && p.text() !== '$unit') throw p.expected('a type');
  const name = parseScopedName(p);
  if (p.at('#')) throw unsupported(loc, 'classes');
  return { kind: 'named', ...name, packed: parsePacked(p) };
}

function parseEnumMember(p: Parser): EnumMember {
  const name = p.name();
  let range: EnumMember['range'];
  if (p.accept('[')) {
    range = { first: p.expression(), last: p.accept(':') ? p.expression() : undefined };
    p.expect(']');
  }
  return { ...name, range, value: p.accept('=') ? p.expression() : undefined };
}

function parseEnum(p: Parser): EnumType {
  const loc = p.loc();
  p.next();
  const base = p.at('{') ? undefined : p.at('[') ? parseImplicitType(p) : parseDataType(p);
  p.expect('{');
  const members = p.listUntil('}', () => parseEnumMember(p));
  return { kind: 'enum', loc, base, members, packed: parsePacked(p) };
}

function parseStruct(p: Parser): StructType {
  const loc = p.loc();
  const kind = p.next() as StructType['kind'];
  const isPacked = p.accept('packed');
  const signing = isPacked ? parseSigning(p) : undefined;
  p.expect('{');
  const members: StructMember[] = [];
  do {
    // These matter only to `randomize`, which is refused.
    p.acceptAny('rand', 'randc');
    members.push({ loc: p.loc(), type: parseDataType(p), declarators: parseDeclarators(p) });
  } while (!p.accept('}'));
  return { kind, loc, isPacked, signing, members, packed: parsePacked(p) };
}
