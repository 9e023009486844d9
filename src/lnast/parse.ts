// Reads LNAST's textual form, as `print.ts` writes it. `docs/lnast.md` has the syntax.

import { extentFault } from '../lgraph/extent.js';
import type { Timescale } from '../lgraph/graph.js';
import { elementCount } from '../lgraph/names.js';
import { fits, widthFault } from '../lgraph/widths.js';
import { errorAt } from '../support/diagnostics.js';
import { LIMITS } from '../support/limits.js';
import type { Location, SourceFile } from '../support/source.js';
import { parseFluid } from './text/fluid.js';
import { ExpressionParser, reject } from './text/parse-expression.js';
import { parseBounds, parseTimeUnit, parseType, StatementParser } from './text/parse-statement.js';
import { Tokens } from './text/tokens.js';
import type { Block, Instantiation, Module, Tree, Variable } from './tree.js';

const VARIABLE_KINDS = ['net', 'bus', 'variable', 'temporary'] as const;
const BLOCK_KINDS = ['assign', 'comb', 'latch', 'always', 'setup', 'initial', 'final'] as const;
const FLUID_KINDS = ['stage', 'pipe'] as const;

function parseTimescale(tokens: Tokens): Timescale {
  const { loc } = tokens;
  if (!tokens.accept('timescale')) return { unit: -9, precision: -9 };
  const [unit, precision] = [parseTimeUnit(tokens), parseTimeUnit(tokens)];
  reject(loc, precision > unit && 'the precision is coarser than the unit');
  return { unit, precision };
}

function parseVariables(tokens: Tokens): Map<string, Variable> {
  const variables = new Map<string, Variable>();
  for (let kind = tokens.acceptOneOf(VARIABLE_KINDS); kind; kind = tokens.acceptOneOf(VARIABLE_KINDS)) {
    const { loc } = tokens;
    const name = tokens.name();
    const dimensions = parseBounds(tokens);
    tokens.expect(':');
    const type = parseType(tokens);
    const width = tokens.integer();
    const [bits] = tokens.accept('bits') ? parseBounds(tokens) : [];
    const init = tokens.accept('init') ? tokens.natural() : undefined;
    reject(loc, widthFault(width));
    const isHuge = (elementCount(dimensions) * width) / 8 > LIMITS.stateBytes;
    reject(loc, isHuge && `this array needs more than the limit of ${LIMITS.stateBytes / 2 ** 20} MB`);
    reject(loc, !fits(init ?? 0n, width) && `${init} does not fit a width of ${width}`);
    reject(loc, variables.has(name) && `'${name}' is declared twice`);
    variables.set(name, { kind, name, width, type, bits, dimensions, init, loc });
  }
  return variables;
}

class TreeParser {
  private readonly modules = new Map<string, Module>();

  constructor(private readonly tokens: Tokens) {}

  tree(): Tree {
    const { tokens } = this;
    const timescale = parseTimescale(tokens);
    let top: Module;
    do top = this.module(timescale.unit);
    while (tokens.kind !== 'end');
    return { top, timescale };
  }

  private module(timeUnit: number): Module {
    const { tokens } = this;
    tokens.expect('module');
    const { loc } = tokens;
    const { name, key } = tokens.numberedName();
    reject(loc, this.modules.has(key) && `module '${name}' is defined twice`);
    const portNames = (): [Location, string][] => tokens.list(() => [tokens.loc, tokens.name()]);
    const inputNames = portNames();
    tokens.expect('->');
    const outputNames = portNames();
    tokens.expect('{');
    const variables = parseVariables(tokens);
    const expressions = new ExpressionParser(tokens, variables);
    const port = ([at, portName]: [Location, string]): Variable => {
      const variable = expressions.lookUp(portName, at);
      reject(
        at,
        (variable.dimensions.length > 0 || variable.kind === 'temporary') && `'${portName}' cannot be a port`,
      );
      return variable;
    };
    const [inputs, outputs] = [inputNames.map(port), outputNames.map(port)];
    const items = this.items(
      expressions,
      new StatementParser(tokens, expressions, new Set(inputs), timeUnit),
    );
    const kind = tokens.acceptOneOf(FLUID_KINDS);
    const fluid = kind && parseFluid(tokens, kind, items, () => port([tokens.loc, tokens.name()]));
    tokens.expect('}');
    const module = { name, inputs, outputs, variables: [...variables.values()], items, fluid, loc };
    this.modules.set(key, module);
    const children = items.flatMap((item) => (item.kind === 'instance' ? [item.module] : []));
    reject(loc, extentFault(module, children));
    return module;
  }

  private items(expressions: ExpressionParser, statements: StatementParser): (Block | Instantiation)[] {
    const { tokens } = this;
    const items: (Block | Instantiation)[] = [];
    const isAtEnd = (): boolean => ['}', ...FLUID_KINDS].some((word) => tokens.at(word));
    for (expressions.definitions(); !isAtEnd(); expressions.definitions()) {
      const { loc } = tokens;
      const runs = tokens.expect('instance', ...BLOCK_KINDS);
      if (runs === 'instance') items.push(this.instance(expressions, statements));
      else items.push({ kind: 'block', runs, body: statements.body(), loc });
    }
    return items;
  }

  private instance(expressions: ExpressionParser, statements: StatementParser): Instantiation {
    const { tokens } = this;
    const { loc } = tokens;
    const name = tokens.name();
    tokens.expect(':');
    const wanted = tokens.numberedName();
    const module = this.modules.get(wanted.key);
    if (!module) throw errorAt(loc, `module '${wanted.name}' is not defined before this`);
    const inputs = tokens.list((port) => expressions.expression(module.inputs[port]?.width));
    tokens.expect('->');
    const outputs = tokens.list(() => (tokens.accept('_') ? undefined : statements.written()));
    const isComplete = inputs.length === module.inputs.length && outputs.length === module.outputs.length;
    reject(
      loc,
      !isComplete &&
        `'${module.name}' has ${module.inputs.length} inputs and ${module.outputs.length} outputs`,
    );
    outputs.forEach((output, port) => {
      const { width } = module.outputs[port];
      if (!output || (output.width === width && output.dimensions.length === 0)) return;
      throw errorAt(loc, `'${output.name}' is not a scalar of width ${width}`);
    });
    return { kind: 'instance', name, module, inputs, outputs, loc };
  }
}

/** The last module is the top. Places in the tree point into the text. */
export function parseTree(file: SourceFile): Tree {
  return new TreeParser(new Tokens(file)).tree();
}
