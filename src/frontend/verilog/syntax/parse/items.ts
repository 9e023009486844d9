// The items of modules, interfaces, packages and generate blocks.

import { errorAt } from '../../../../support/diagnostics.js';
import type { Location } from '../../../../support/source.js';
import type { Alias, ContinuousAssign, Expression, Item, Process } from '../ast.js';
import { NET_TYPES } from '../keywords.js';
import {
  atAssertion,
  parseAssertion,
  parseClockingOrDefault,
  parsePropertyDeclaration,
} from './assertions.js';
import { unsupported } from './cursor.js';
import { acceptBlockDeclaration, parseImports, parseNet, parseSpecparam } from './declarations.js';
import {
  atGenerateBlock,
  parseGenerateBlock,
  parseGenerateCase,
  parseGenerateFor,
  parseGenerateIf,
} from './generate.js';
import { acceptGates, atInstance, parseBind, parseInstances } from './instances.js';
import type { Parser } from './parser.js';
import { atModportType, parseModports, parsePortDeclaration } from './ports.js';
import { parseSystemCall, parseTarget } from './primaries.js';
import { parseSpecify } from './specify.js';
import { parseDpi, parseSubroutine } from './subroutines.js';
import { acceptDelay, acceptStrength } from './timing.js';
import { pastNamedType } from './types.js';

const ELABORATION_TASKS = new Set(['$fatal', '$error', '$warning', '$info']);

type ItemParser = (p: Parser) => Item | Item[];

/** The items that their first token tells apart. */
const BY_FIRST_TOKEN = new Map(
  Object.entries<ItemParser>({
    [[...NET_TYPES].join(' ')]: parseNet,
    'input output inout ref': parsePortDeclaration,
    'initial final always always_comb always_ff always_latch': parseProcess,
    'function task': parseSubroutine,
    'import export': (p) => (p.peek(1) === '#string' ? parseDpi(p) : parseImports(p)),
    'property sequence': parsePropertyDeclaration,
    'default clocking': parseClockingOrDefault,
    'module macromodule interface program': refuseNested,
    assign: parseAssigns,
    defparam: parseDefparams,
    genvar: parseGenvars,
    generate: parseRegion,
    if: parseGenerateIf,
    case: parseGenerateCase,
    for: parseGenerateFor,
    modport: parseModports,
    bind: parseBind,
    alias: parseAlias,
    specify: parseSpecify,
    specparam: parseSpecparam,
  }).flatMap(([kinds, parse]) => kinds.split(' ').map((kind) => [kind, parse])),
);

export function parseItem(p: Parser): Item | Item[] {
  const parse = BY_FIRST_TOKEN.get(p.peek());
  if (parse) return parse(p);
  if (p.accept(';')) return [];
  if (atGenerateBlock(p)) return parseGenerateBlock(p);
  if (atAssertion(p)) return parseAssertionItem(p);
  if (ELABORATION_TASKS.has(p.text())) {
    const call = parseSystemCall(p);
    p.expect(';');
    return { kind: 'elaborationTask', loc: call.loc, call };
  }
  const items = p.at('#name') ? parseNamedItem(p) : (acceptGates(p) ?? acceptBlockDeclaration(p));
  if (!items) throw p.expected('a declaration, an assignment, a process or an instance');
  return items;
}

function parseNamedItem(p: Parser): Item | Item[] | undefined {
  if (atInstance(p)) return parseInstances(p);
  if (atModportType(p)) return parsePortDeclaration(p);
  if (pastNamedType(p) > 0) return acceptBlockDeclaration(p);
  if (p.text() === 'global' && p.peek(1) === 'clocking') throw unsupported(p.loc(), 'global clocking blocks');
  if (p.peek(1) !== ':') return undefined;
  const { name } = p.name();
  p.next();
  if (!atAssertion(p)) throw p.expected("an assertion or 'begin' after the label");
  return parseAssertionItem(p, name);
}

function parseAssertionItem(p: Parser, label?: string): Item {
  const assertion = parseAssertion(p, label);
  if (assertion.kind === 'concurrentAssertion') return assertion;
  const { loc, verb, deferred } = assertion;
  if (!deferred)
    throw errorAt(loc, `syntax error: outside a process, '${verb}' needs 'property', 'final' or '#0'`);
  return { kind: 'process', loc, keyword: 'always_comb', body: assertion };
}

function refuseNested(p: Parser): never {
  if (p.peek(1) === 'class') throw unsupported(p.loc(), 'classes');
  throw errorAt(
    p.loc(),
    `a ${p.text()} inside another definition is not supported; is the end of the outer one missing?`,
  );
}

function parseProcess(p: Parser): Process {
  return { kind: 'process', loc: p.loc(), keyword: p.next() as Process['keyword'], body: p.statement() };
}

/** `target = value, ...;`. */
function parseEquations(p: Parser): { loc: Location; target: Expression; value: Expression }[] {
  return p.listUntil(';', () => {
    const loc = p.loc();
    const target = parseTarget(p);
    p.expect('=');
    return { loc, target, value: p.typical() };
  });
}

function parseAssigns(p: Parser): ContinuousAssign[] {
  p.next();
  const strength = acceptStrength(p);
  const delay = acceptDelay(p);
  return parseEquations(p).map((equation) => ({ kind: 'continuousAssign', ...equation, strength, delay }));
}

function parseDefparams(p: Parser): Item[] {
  p.next();
  return parseEquations(p).map((equation) => ({ kind: 'defparam', ...equation }));
}

function parseGenvars(p: Parser): Item[] {
  p.next();
  return p.listUntil(';', () => ({ kind: 'genvar', ...p.name() }));
}

function parseRegion(p: Parser): Item[] {
  p.next();
  p.enter();
  const items = p.itemsUntil('endgenerate');
  p.leave();
  return items;
}

function parseAlias(p: Parser): Alias {
  const loc = p.loc();
  p.next();
  const nets = [parseTarget(p)];
  do {
    p.expect('=');
    nets.push(parseTarget(p));
  } while (!p.accept(';'));
  return { kind: 'alias', loc, nets };
}
