// Instances of modules and gates, and `bind`.

import { errorAt } from '../../../../support/diagnostics.js';
import type { Location } from '../../../../support/source.js';
import type { Argument, Bind, Connection, Gate, GateType, Instance } from '../ast.js';
import { unsupported } from './cursor.js';
import type { Parser } from './parser.js';
import { parseArgument, parseArguments, parsePath } from './primaries.js';
import { acceptDelay, acceptStrength, parseDelayValue } from './timing.js';
import { parseDimensions } from './types.js';

/** The least and the most terminals of each gate. */
const TERMINALS = new Map(
  (
    [
      ['and nand or nor xor xnor buf not', 2, Infinity],
      ['bufif0 bufif1 notif0 notif1 nmos pmos rnmos rpmos tranif0 tranif1 rtranif0 rtranif1', 3, 3],
      ['cmos rcmos', 4, 4],
      ['tran rtran', 2, 2],
      ['pullup pulldown', 1, Infinity],
    ] as const
  ).flatMap(([types, least, most]) => types.split(' ').map((type) => [type, { least, most }])),
);

const BUILT_IN_CLASSES = new Set(['mailbox', 'semaphore']);

/** Whether the name here starts an instance, and not a declaration. */
export function atInstance(p: Parser): boolean {
  const next = p.peek(1);
  return next === '#' || next === '(' || (next === '#name' && p.peek(p.pastDimensions(2)) === '(');
}

/** Stray commas in a named list are dropped, as other tools drop them. */
function inOneStyle<T extends Argument>(args: T[], what: string, hasWildcard = false): T[] {
  if (!hasWildcard && args.every(({ name }) => name === undefined)) return args;
  const odd = args.find(({ name, value }) => name === undefined && value);
  if (odd) throw errorAt(odd.loc, `syntax error: ${what} must be all named or all in order`);
  return args.filter(({ name }) => name !== undefined);
}

function parseConnections(p: Parser): Pick<Instance, 'connections' | 'wildcard'> {
  const connections: Connection[] = [];
  let wildcard: Location | undefined;
  p.expect('(');
  if (p.accept(')')) return { connections };
  p.listUntil(')', () => {
    const loc = p.loc();
    if (p.accept('.*')) wildcard = loc;
    else if (p.at('.') && p.peek(2) !== '(') {
      p.next();
      const port = p.name("a port's name");
      connections.push({ loc, name: port.name, value: { kind: 'identifier', ...port }, implicit: true });
    } else connections.push(parseArgument(p));
  });
  return { connections: inOneStyle(connections, 'connections', wildcard !== undefined), wildcard };
}

function parseOverrides(p: Parser): Argument[] {
  if (!p.accept('#')) return [];
  const parameters = p.at('(') ? parseArguments(p) : [{ loc: p.loc(), value: parseDelayValue(p) }];
  return inOneStyle(parameters, 'parameters');
}

export function parseInstances(p: Parser): Instance[] {
  const { loc, name: module } = p.name("a module's name");
  p.instantiated.add(module);
  const strength = acceptStrength(p);
  const parameters = parseOverrides(p);
  return p.listUntil(';', () => {
    const name = p.acceptName();
    if (p.at('::') || p.at('=') || (p.at(';') && BUILT_IN_CLASSES.has(module)))
      throw unsupported(loc, 'classes');
    const dimensions = parseDimensions(p);
    return { kind: 'instance', loc, module, parameters, strength, name, dimensions, ...parseConnections(p) };
  });
}

/** Reads gates, if they stand here. */
export function acceptGates(p: Parser): Gate[] | undefined {
  const expected = TERMINALS.get(p.peek());
  if (!expected) return undefined;
  const type = p.next() as GateType;
  const isPull = type === 'pullup' || type === 'pulldown';
  const strength = acceptStrength(p, isPull);
  const delay = acceptDelay(p);
  const gates = p.listUntil(';', (): Gate => {
    const loc = p.loc();
    const name = p.acceptName();
    const dimensions = parseDimensions(p);
    p.expect('(');
    const terminals = p.listUntil(')', () => p.expression());
    const { least, most } = expected;
    if (terminals.length < least || terminals.length > most) {
      throw errorAt(
        loc,
        `'${type}' takes ${most > least ? 'at least ' : ''}${least} terminals, not ${terminals.length}`,
      );
    }
    return { kind: 'gate', loc, type, strength, delay, name, dimensions, terminals };
  });
  // Tools take `pullup (a, b)` for one gate on each net.
  const split = (gate: Gate): Gate[] =>
    gate.terminals.map((terminal, at) => ({
      ...gate,
      name: at === 0 ? gate.name : undefined,
      terminals: [terminal],
    }));
  return isPull ? gates.flatMap(split) : gates;
}

export function parseBind(p: Parser): Bind {
  const loc = p.loc();
  p.next();
  const target = parsePath(p);
  const only = p.accept(':') ? p.list(() => parsePath(p)) : [];
  return { kind: 'bind', loc, target, only, instances: parseInstances(p) };
}
