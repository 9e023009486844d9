// Compiles each block once for each set of parameters and port types.

import { Reuse } from '../../../support/reuse.js';
import type { Files } from '../files.js';
import { Context, type BlockBody } from '../program/context.js';
import { runStatements, warnIfUnused } from '../program/sequences.js';
import { buildUnit, type Unit } from '../program/unit.js';
import { optionsOf } from '../program/words.js';
import type { Declaration } from '../syntax/ast.js';
import { spend } from '../values/effort.js';
import { describeType } from '../values/types.js';
import { Fault, mismatch, NOTHING, type Value } from '../values/value.js';
import { lastingKey } from './ingredients.js';
import { BlockInterface, type Compiled, type Request } from './interface.js';
import { buildPipe } from './pipe.js';
import { Wiring } from './wiring.js';
import { Wrapper, type ReadModule } from './wrapper.js';

function blockOf(context: Context, { subject, names }: Declaration): Request['block'] {
  const advice = "say whether it is an 'input', 'output', 'register' or 'link'";
  if (!subject) throw new Fault(advice, names[0].loc);
  return context.value(subject, (value) => {
    if (value.kind === 'block') return value;
    throw value.kind === 'type' ? new Fault(advice, names[0].loc) : mismatch('a stage or pipe', value);
  });
}

export class Library {
  /** Gives the block that takes another's place, or else that one. */
  substitute = (block: Request['block']): Request['block'] => block;
  private readonly results: Reuse;
  /** For the key of each request in this compilation, its key in all. */
  private readonly lastingKeys = new Map<string, string | undefined>();

  constructor(
    private readonly interpreter: Files,
    private readonly readModule: ReadModule,
    private readonly reuse: Reuse | undefined,
  ) {
    this.results = reuse ?? new Reuse();
  }

  readonly compile = (request: Request): Compiled => {
    const parameters = [...request.parameters].map(([name, { value }]) => `${name}=${this.keyOf(value)}`);
    const types = [...request.types].map(([name, type]) => `${name}:${describeType(type)}`);
    const key = [this.keyOf(request.block), ...parameters.sort(), ...types.sort()].join(' ');
    const { reuse, interpreter, lastingKeys } = this;
    if (reuse && !lastingKeys.has(key)) lastingKeys.set(key, lastingKey(reuse, interpreter.unit, request));
    return this.results.keep(lastingKeys.get(key) ?? key, () =>
      buildUnit((unit) => this.build(request, unit)),
    );
  };

  private keyOf(value: Value): string {
    const key = this.describe(value);
    spend(1 / 4 + key.length / 64);
    return key;
  }

  private describe(value: Value): string {
    switch (value.kind) {
      case 'integer':
        return `${value.min.toString(16)}${value.min === value.max ? '' : '?'}:${value.size ? describeType(value.size) : ''}`;
      case 'string':
        return JSON.stringify([value.text, value.loc?.file.path]);
      case 'type':
        return describeType(value);
      case 'tuple':
        return `(${value.items.map((item, at) => `${value.names[at] ?? ''}=${this.keyOf(item)}`).join()})`;
      case 'range':
        return `${this.keyOf(value.from)}..${value.to ? this.keyOf(value.to) : ''}`;
      case 'function':
      case 'block': {
        const type = value.kind === 'function' && value.type ? describeType(value.type) : '';
        return `#${this.results.identity(value.syntax)}.${this.results.identity(value.scope)}${type}`;
      }
      default:
        return value.kind;
    }
  }

  private build(request: Request, unit: Unit): Compiled {
    const { syntax, scope } = request.block;
    const { netlist, flow } = unit;
    const face = new BlockInterface(request);
    const wiring = new Wiring(face.ports);
    const body: BlockBody = {
      connect: (context, command) => wiring.connect(context, command),
      declare: (context, declaration) => {
        const { flags } = declaration;
        if (flags.has('parameter')) face.declareParameters(context, declaration);
        else if (flags.has('link')) wiring.declareLinks(context, declaration);
        else if (!flags.has('input') && !flags.has('output'))
          wiring.instantiate(context, declaration, this.substitute(blockOf(context, declaration)));
        else if (wrapper) wrapper.declarePorts(declaration);
        else face.declarePorts(context, declaration, optionsOf(declaration, ['count'], 'a port'));
      },
    };
    const context = new Context(this.interpreter, scope, {
      routine: 'block',
      unit,
      domain: netlist.domain(),
      closers: [],
      prefix: '',
      body,
    });
    const wrapper = syntax.verilog && new Wrapper(context, request, face);
    return context.at(syntax.loc, () => {
      runStatements(context, syntax.body.body);
      warnIfUnused(context, syntax.body.body.at(-1));
      context.home.close();
      flow.ascend(0, NOTHING);
      for (const [name, { loc }] of request.parameters) {
        if (!face.parameters.has(name))
          throw new Fault(`with the other parameters, '${syntax.name}' has no parameter '${name}'`, loc);
      }
      if (wrapper && !wiring.isEmpty)
        throw new Fault('a block that wraps a Verilog module cannot hold instances');
      if (wrapper) return wrapper.build(syntax, this.readModule);
      if (!wiring.isEmpty) return buildPipe(context, syntax, face, wiring, this.compile);
      for (const close of context.closers) close();
      const commit = netlist.named(flow.ok, 'commit', { loc: syntax.loc });
      const fluid = {
        kind: 'stage',
        clock: netlist.clock,
        ...face.finish(context, (lane) => lane.close(commit)),
        links: [],
      } as const;
      return {
        module: netlist.finish(syntax.name, syntax.loc, commit, fluid),
        ports: face.ports,
        instances: 1,
      };
    });
  }
}
