// User-defined primitives.

import { errorAt } from '../../../../support/diagnostics.js';
import type { Expression, Name, Primitive, PrimitiveRow, Timescale } from '../ast.js';
import type { Parser } from './parser.js';

const LEVELS = '01x?b';
const EDGES = 'rfpn*';

/** What the header and the declarations have said so far. */
interface Declared {
  readonly directions: Map<string, 'input' | 'output'>;
  sequential: boolean;
  init?: Expression;
}

type Keyword = 'input' | 'output' | 'reg';

/** Reads one name, which `keyword` declares. */
function declare(p: Parser, keyword: Keyword | undefined, declared: Declared): Name {
  if (keyword === 'reg' || (keyword === 'output' && p.accept('reg'))) declared.sequential = true;
  const port = p.name("a port's name");
  if (keyword && keyword !== 'reg') declared.directions.set(port.name, keyword);
  if (keyword && keyword !== 'input' && p.accept('=')) declared.init = p.expression();
  return port;
}

function parseSymbol(p: Parser, allowed: string): string {
  const symbol = p.text().toLowerCase();
  if (!p.at('#symbol') || !allowed.includes(symbol)) throw p.expected(`one of ${[...allowed].join(' ')}`);
  p.next();
  return symbol;
}

function parseRow(p: Parser, inputCount: number, sequential: boolean): PrimitiveRow {
  const loc = p.loc();
  const inputs: string[] = [];
  while (!p.accept(':')) {
    if (sequential && p.accept('(')) {
      inputs.push(parseSymbol(p, LEVELS) + parseSymbol(p, LEVELS));
      p.expect(')');
    } else inputs.push(parseSymbol(p, sequential ? LEVELS + EDGES : LEVELS));
  }
  if (inputs.length !== inputCount)
    throw errorAt(loc, `this row has ${inputs.length} inputs, not ${inputCount}`);
  if (inputs.filter((input) => input.length > 1 || EDGES.includes(input)).length > 1) {
    throw errorAt(loc, 'a row can have only one edge');
  }
  const state = sequential ? parseSymbol(p, LEVELS) : undefined;
  if (sequential) p.expect(':');
  const output = parseSymbol(p, sequential ? '01x-' : '01x') as PrimitiveRow['output'];
  p.expect(';');
  return { loc, inputs, state, output };
}

function parsePorts(p: Parser, declared: Declared): Name[] {
  p.expect('(');
  let keyword: Keyword | undefined;
  const ports = p.listUntil(')', () => {
    keyword = p.acceptAny('input', 'output') ?? keyword;
    return declare(p, keyword, declared);
  });
  p.expect(';');
  while ((keyword = p.acceptAny('input', 'output', 'reg')))
    p.listUntil(';', () => declare(p, keyword, declared));
  ports.forEach(({ loc, name }, at) => {
    const direction = at === 0 ? 'output' : 'input';
    if (declared.directions.get(name) !== direction)
      throw errorAt(loc, `'${name}' must be declared as an ${direction}`);
  });
  return ports;
}

export function parsePrimitive(p: Parser, timescale: Timescale | undefined): Primitive {
  p.next();
  const name = p.name();
  const declared: Declared = { directions: new Map(), sequential: false };
  const [output, ...inputs] = parsePorts(p, declared);
  const { sequential } = declared;
  if (sequential && p.accept('initial')) {
    const target = p.name();
    if (target.name !== output.name)
      throw errorAt(target.loc, `only the output, '${output.name}', can have an initial value`);
    p.expect('=');
    declared.init = p.expression();
    p.expect(';');
  }
  p.expect('table');
  const rows: PrimitiveRow[] = [];
  do rows.push(parseRow(p, inputs.length, sequential));
  while (!p.closes('endtable'));
  p.expect('endprimitive');
  p.endLabel(name.name);
  return { kind: 'primitive', ...name, timescale, output, inputs, sequential, init: declared.init, rows };
}
