// A file's top level: modules, interfaces, programs and packages, and the items outside them.

import { errorAt } from '../../../../support/diagnostics.js';
import type { Container, Definition, Item, Module, Package, SourceUnit, Timescale } from '../ast.js';
import { checkTimescale } from '../settings.js';
import { parseImports, parseParameterList } from './declarations.js';
import { parseTime } from './literals.js';
import type { Parser } from './parser.js';
import { parsePortList } from './ports.js';
import { parsePrimitive } from './primitives.js';

/** What `timeunit` and `timeprecision` have declared in one scope. */
type TimeUnits = { -readonly [Part in keyof Timescale]?: number };

const MODULE_KEYWORDS = new Set(['module', 'macromodule', 'interface', 'program']);
/** The items that may stand outside a module. */
const FREE_ITEMS = new Set<Item['kind']>([
  ...(['variable', 'net', 'parameter', 'typeParameter', 'typedef', 'let', 'import', 'export'] as const),
  ...(['function', 'task', 'dpiImport', 'dpiExport', 'property', 'bind'] as const),
]);

function declareTimeUnit(p: Parser, units: TimeUnits, part: keyof Timescale): void {
  if (!p.at('#time')) throw p.expected('a time such as 1ns');
  const { loc, value, exponent } = parseTime(p);
  const zeros = [1, 10, 100].indexOf(value);
  if (zeros < 0) throw errorAt(loc, `a time ${part} must be 1, 10 or 100 of its unit`);
  if ((units[part] ??= exponent + zeros) !== exponent + zeros) {
    throw errorAt(loc, `this differs from the time ${part} declared before`);
  }
}

function acceptTimeUnits(p: Parser, units: TimeUnits): boolean {
  const keyword = p.acceptAny('timeunit', 'timeprecision');
  if (!keyword) return false;
  if (keyword === 'timeunit') declareTimeUnit(p, units, 'unit');
  if (keyword === 'timeprecision' || p.accept('/')) declareTimeUnit(p, units, 'precision');
  p.expect(';');
  return true;
}

/** A part that is not declared comes from outside. With nothing outside, it follows the other part. */
function resolveTimescale(p: Parser, units: TimeUnits, outer: Timescale | undefined): Timescale | undefined {
  const unit = units.unit ?? outer?.unit ?? (units.precision === undefined ? undefined : 0);
  if (unit === undefined) return undefined;
  return checkTimescale(
    { unit, precision: units.precision ?? Math.min(outer?.precision ?? unit, unit) },
    p.loc(),
  );
}

function checkFree(items: readonly Item[]): void {
  const misplaced = items.find(({ kind }) => !FREE_ITEMS.has(kind));
  if (misplaced) throw errorAt(misplaced.loc, 'syntax error: this can only stand inside a module');
}

type Body = Pick<Container, 'timescale' | 'items'>;

/** Adds to `items` up to the keyword that ends the definition. */
function parseBody(p: Parser, kind: string, name: string, items: Item[], outer: Timescale | undefined): Body {
  const units: TimeUnits = {};
  while (!p.closes(`end${kind}`)) if (!acceptTimeUnits(p, units)) p.item(items);
  p.skip(-1);
  p.settings((directive, loc) => {
    if (directive === 'resetall') throw errorAt(loc, `\`resetall cannot stand inside a ${kind}`);
  });
  const timescale = resolveTimescale(p, units, outer);
  p.next();
  p.endLabel(name);
  return { timescale, items };
}

function parseModule(p: Parser, outer: Timescale | undefined): Module {
  const { defaultNetType, unconnectedDrive } = p.settings();
  p.instantiated.clear();
  const kind = p.next().replace('macro', '') as Module['kind'];
  const lifetime = p.acceptAny('static', 'automatic');
  const name = p.name(`the ${kind}'s name`);
  const imports = [];
  while (p.at('import')) imports.push(parseImports(p));
  const parameters = p.at('#') ? parseParameterList(p) : undefined;
  const { ansi, ports, declarations } = parsePortList(p);
  p.expect(';');
  const body = parseBody(p, kind, name.name, [...declarations], outer);
  const header = {
    lifetime,
    defaultNetType,
    unconnectedDrive,
    imports: imports.flat(),
    parameters,
    ports,
    ansi,
  };
  return { kind, ...name, ...header, ...body, instantiates: new Set(p.instantiated) };
}

function parsePackage(p: Parser, outer: Timescale | undefined): Package {
  p.next();
  const lifetime = p.acceptAny('static', 'automatic');
  const name = p.name("the package's name");
  p.expect(';');
  const body = parseBody(p, 'package', name.name, [], outer);
  checkFree(body.items);
  return { kind: 'package', ...name, lifetime, ...body };
}

function definitionParser(p: Parser): ((p: Parser, outer: Timescale | undefined) => Definition) | undefined {
  if (MODULE_KEYWORDS.has(p.peek()) && p.peek(1) !== 'class') return parseModule;
  return p.at('package') ? parsePackage : p.at('primitive') ? parsePrimitive : undefined;
}

export function parseSourceUnit(p: Parser): SourceUnit {
  const definitions: Definition[] = [];
  const items: Item[] = [];
  const units: TimeUnits = {};
  let timescale: Timescale | undefined;
  while (!p.at('#end')) {
    if (acceptTimeUnits(p, units)) continue;
    const directed = p.settings().timescale;
    const parse = definitionParser(p);
    if (parse) {
      definitions.push(parse(p, directed ?? resolveTimescale(p, units, undefined)));
    } else {
      if (items.length === 0) timescale = resolveTimescale(p, units, directed);
      const before = items.length;
      p.item(items);
      checkFree(items.slice(before));
    }
  }
  return { definitions, items, timescale };
}
