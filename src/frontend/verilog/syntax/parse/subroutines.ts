// Functions, tasks and their DPI counterparts.

import { errorAt } from '../../../../support/diagnostics.js';
import type { Location } from '../../../../support/source.js';
import type {
  BlockDeclaration,
  DataType,
  Direction,
  DpiExport,
  DpiImport,
  Prototype,
  Statement,
  Subroutine,
  SubroutinePort,
} from '../ast.js';
import { unsupported } from './cursor.js';
import { acceptBlockDeclaration } from './declarations.js';
import type { Parser } from './parser.js';
import { isBlank, parseDeclarator, parseDeclarators, parseOptionalType } from './types.js';

export function acceptDirection(p: Parser): Direction | undefined {
  if (p.peek(1) === 'ref') p.accept('const');
  return p.acceptAny('input', 'output', 'inout', 'ref');
}

/** In a prototype, a port needs no name. */
function parsePortList(p: Parser, isPrototype: boolean): SubroutinePort[] {
  if (!p.accept('(') || p.accept(')')) return [];
  let last: SubroutinePort | undefined;
  return p.listUntil(')', () => {
    const direction = acceptDirection(p);
    p.accept('var');
    const written = parseOptionalType(p);
    const type = last && !direction && isBlank(written) ? last.type : written;
    const unnamed = isPrototype && (p.at(',') || p.at(')'));
    const declarator = unnamed ? { loc: p.loc(), name: `port ${p.index}`, unpacked: [] } : parseDeclarator(p);
    last = { ...declarator, direction: direction ?? last?.direction ?? 'input', type };
    return last;
  });
}

/** Reads what follows `function` or `task` and the lifetime. */
export function parsePrototype(p: Parser, isTask: boolean, hasBody = false): Prototype {
  const returnType: DataType = isTask
    ? { kind: 'simple', loc: p.loc(), keyword: 'void' }
    : parseOptionalType(p);
  if (p.at('new') || p.peek(1) === '::') throw unsupported(p.loc(), 'classes');
  if (p.peek(1) === '.') throw unsupported(p.loc(), 'subroutines defined outside their interface');
  return { ...p.name(), returnType, ports: parsePortList(p, !hasBody) };
}

/** The bounds of a vector, if they are written as plain numbers. */
function literalRange(type: DataType): string | undefined {
  const bounds = 'packed' in type ? type.packed.flatMap(({ left, right }) => [left, right]) : [];
  return bounds.length > 0 && bounds.every((bound) => bound.kind === 'number')
    ? bounds.map(({ value }) => value).join()
    : undefined;
}

/** A port that is declared twice leaves its type to the second declaration, but for a range that both must give. */
export function checkRedeclaration(name: string, port: DataType, second: DataType, loc: Location): void {
  const isVector = ({ kind }: DataType): boolean => kind === 'implicit' || kind === 'vector';
  if (!isVector(port)) throw errorAt(loc, `'${name}' already has a type, from its port declaration`);
  if (!('packed' in port) || port.packed.length === 0) return;
  const [first, other] = [literalRange(port), literalRange(second)];
  if (!isVector(second) || (first && other && first !== other))
    throw errorAt(loc, `the range of '${name}' differs from that in its port declaration`);
}

/** The type of a port that is declared twice: `input signed [3:0] a; reg [3:0] a;`. */
function mergeTypes(port: DataType, variable: DataType): DataType {
  if (port.kind !== 'implicit' || variable.kind !== 'vector') return variable;
  const packed = variable.packed.length > 0 ? variable.packed : port.packed;
  return { ...variable, signing: variable.signing ?? port.signing, packed };
}

/** Moves the variables that only give an old-style port its type into `ports`, and gives what is left. */
function mergePorts(ports: SubroutinePort[], declarations: readonly BlockDeclaration[]): BlockDeclaration[] {
  const untyped = new Map(
    ports.flatMap(({ name, type }, at) => (type.kind === 'implicit' ? [[name, at]] : [])),
  );
  return declarations.flatMap((declaration): BlockDeclaration[] => {
    if (declaration.kind !== 'variable') return [declaration];
    const declarators = declaration.declarators.filter(({ name, unpacked, loc }) => {
      const at = untyped.get(name);
      if (at === undefined) return true;
      const port = ports[at];
      checkRedeclaration(name, port.type, declaration.type, loc);
      const type = mergeTypes(port.type, declaration.type);
      ports[at] = { ...port, type, unpacked: unpacked.length > 0 ? unpacked : port.unpacked };
      untyped.delete(name);
      return false;
    });
    return declarators.length > 0 ? [{ ...declaration, declarators }] : [];
  });
}

/** Reads the declarations that open a subroutine, among which old-style ports may stand. */
function parseOpening(p: Parser, header: Prototype): Pick<Subroutine, 'ports' | 'declarations'> {
  const ports: SubroutinePort[] = [];
  const declarations: BlockDeclaration[] = [];
  for (;;) {
    const loc = p.loc();
    const direction = acceptDirection(p);
    if (direction) {
      if (header.ports.length > 0)
        throw errorAt(loc, `the ports of '${header.name}' are already declared in its header`);
      p.accept('var');
      const type = parseOptionalType(p);
      for (const declarator of parseDeclarators(p)) ports.push({ ...declarator, direction, type });
    } else if (!p.accept(';')) {
      const parsed = acceptBlockDeclaration(p);
      if (!parsed) break;
      for (const declaration of parsed) declarations.push(declaration);
    }
  }
  if (ports.length === 0) return { ports: header.ports, declarations };
  return { declarations: mergePorts(ports, declarations), ports };
}

export function parseSubroutine(p: Parser): Subroutine {
  const kind = p.next() as Subroutine['kind'];
  const lifetime = p.acceptAny('static', 'automatic');
  const header = parsePrototype(p, kind === 'task', true);
  p.expect(';');
  const opening = parseOpening(p, header);
  const body: Statement[] = [];
  while (!p.closes(`end${kind}`)) body.push(p.statement());
  p.endLabel(header.name);
  return { kind, ...header, lifetime, ...opening, body };
}

/** `import "DPI-C" ...` or `export "DPI-C" ...`. */
export function parseDpi(p: Parser): DpiImport | DpiExport {
  const isImport = p.next() === 'import';
  if (p.text() !== '"DPI-C"' && p.text() !== '"DPI"') throw p.expected('"DPI-C"');
  p.next();
  if (isImport) p.acceptAny('context', 'pure');
  const alias = p.acceptName();
  if (alias !== undefined) p.expect('=');
  const keyword = p.acceptAny('function', 'task');
  if (!keyword) throw p.expected("'function' or 'task'");
  const isTask = keyword === 'task';
  const declared = isImport
    ? ({ kind: 'dpiImport', isTask, ...parsePrototype(p, isTask) } as const)
    : ({ kind: 'dpiExport', ...p.name() } as const);
  p.expect(';');
  return { ...declared, foreignName: alias ?? declared.name };
}
