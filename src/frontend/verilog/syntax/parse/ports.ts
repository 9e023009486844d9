// The ports of modules, in both styles, and modports.

import { errorAt } from '../../../../support/diagnostics.js';
import type {
  Declarator,
  Direction,
  InterfacePortDeclaration,
  Modport,
  ModportPort,
  Port,
  PortDeclaration,
} from '../ast.js';
import { unsupported } from './cursor.js';
import { acceptNetType } from './declarations.js';
import type { Parser } from './parser.js';
import { parseArgument } from './primaries.js';
import { acceptDirection, parsePrototype } from './subroutines.js';
import { isBlank, parseDeclarator, parseDeclarators, parseOptionalType, pastNamedType } from './types.js';

type PortHead = Omit<PortDeclaration, 'declarators'> | Omit<InterfacePortDeclaration, 'declarators'>;

export interface PortList {
  readonly ansi: boolean;
  readonly ports: readonly Port[];
  readonly declarations: readonly (PortDeclaration | InterfacePortDeclaration)[];
}

/** Whether `bus_if.modport name` stands here. */
export function atModportType(p: Parser): boolean {
  return p.at('#name') && p.peek(1) === '.' && p.peek(3) === '#name';
}

/** Reads what comes before a port's name. */
function parsePortHead(p: Parser): PortHead {
  const loc = p.loc();
  if (p.at('interface') || atModportType(p)) {
    const name = p.accept('interface') ? undefined : p.name().name;
    return {
      kind: 'interfacePort',
      loc,
      interface: name,
      modport: p.accept('.') ? p.name().name : undefined,
    };
  }
  const direction = acceptDirection(p);
  if (p.at('interconnect')) throw p.expected('a net type');
  if (p.at('.')) throw unsupported(p.loc(), 'port expressions in a header that declares its ports');
  return {
    kind: 'port',
    loc,
    direction,
    netType: acceptNetType(p),
    isVar: p.accept('var'),
    type: parseOptionalType(p),
  };
}

/** A declaration in a module's body. */
export function parsePortDeclaration(p: Parser): PortDeclaration | InterfacePortDeclaration {
  return { ...parsePortHead(p), declarators: parseDeclarators(p) };
}

function inherit(head: PortHead, direction: Direction): PortHead {
  if (head.kind !== 'port' || head.direction) return head;
  const mayBeInterface = head.type.kind === 'named' && !head.netType && !head.isVar;
  return mayBeInterface ? { ...head, inheritedDirection: direction } : { ...head, direction };
}

function parseAnsiPorts(p: Parser): PortList {
  const declarations: (PortHead & { declarators: Declarator[] })[] = [];
  let direction: Direction = 'inout';
  const ports = p.listUntil(')', (): Port => {
    const head = parsePortHead(p);
    const isBare =
      head.kind === 'port' && !head.direction && !head.netType && !head.isVar && isBlank(head.type);
    if (head.kind === 'port') direction = head.direction ?? direction;
    if (!isBare || declarations.length === 0)
      declarations.push({ ...inherit(head, direction), declarators: [] });
    const declarator = parseDeclarator(p);
    declarations[declarations.length - 1].declarators.push(declarator);
    const { loc, name } = declarator;
    return { loc, name, value: { kind: 'identifier', loc, name } };
  });
  return { ansi: true, ports, declarations };
}

function parseListedPort(p: Parser): Port {
  const loc = p.loc();
  if (acceptDirection(p))
    throw errorAt(loc, 'syntax error: a header either declares all of its ports or only lists them');
  const port = parseArgument(p);
  return port.name === undefined && port.value?.kind === 'identifier'
    ? { ...port, name: port.value.name }
    : port;
}

/** The `(...)` of a header, if it has one. */
export function parsePortList(p: Parser): PortList {
  if (!p.accept('(') || p.accept(')')) return { ansi: false, ports: [], declarations: [] };
  const isListed = p.at('#name')
    ? pastNamedType(p) === 0 && !atModportType(p)
    : [',', '.', '{'].includes(p.peek());
  if (!isListed) return parseAnsiPorts(p);
  return { ansi: false, ports: p.listUntil(')', () => parseListedPort(p)), declarations: [] };
}

function parseModportPorts(p: Parser): ModportPort[] {
  let direction: ModportPort['direction'] | undefined;
  p.expect('(');
  return p.listUntil(')', () => {
    if (p.at('clocking')) throw unsupported(p.loc(), 'clocking blocks in modports');
    direction = acceptDirection(p) ?? p.acceptAny('import', 'export') ?? direction;
    if (!direction) throw p.expected('a direction');
    if (p.accept('.')) return { ...p.name(), direction, value: p.parenthesized() };
    const keyword = p.acceptAny('function', 'task');
    const { loc, name } = keyword ? parsePrototype(p, keyword === 'task') : p.name();
    return { loc, name, direction };
  });
}

export function parseModports(p: Parser): Modport[] {
  p.next();
  return p.listUntil(';', () => ({ kind: 'modport', ...p.name(), ports: parseModportPorts(p) }));
}
