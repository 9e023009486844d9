// Gathers what the body of a pipe says: its instances, and the nets that their ports are on.

import { suggestion } from '../../../support/diagnostics.js';
import { LIMITS } from '../../../support/limits.js';
import { formatLocation, type Location } from '../../../support/source.js';
import { evaluateSource, evaluateType, type Source } from '../program/annotations.js';
import type { Context } from '../program/context.js';
import { runStatements } from '../program/sequences.js';
import { checkFlags, optionsOf, simpleName } from '../program/words.js';
import type { Block, Command, Declaration, Expression, Of, Option } from '../syntax/ast.js';
import { spend } from '../values/effort.js';
import { widthOfType } from '../values/types.js';
import { constantOf, Fault, NOTHING, type BlockValue, type Type, type Value } from '../values/value.js';
import type { PortGroup, Request } from './interface.js';

/** A net's name, or nothing for `_`. */
export type NetName = string | undefined;

export type Connection = {
  readonly port: string;
  /** One of the ports of a `count`. */
  readonly lane?: bigint;
  readonly loc: Location;
} & ({ readonly nets: NetName | readonly NetName[] } | { readonly source: Source });

export interface Member extends Omit<Request, 'types'> {
  readonly name: string;
  readonly connections: readonly Connection[];
  readonly loc: Location;
}

function indexedName(context: Context, expression: Expression): string {
  if (expression.kind !== 'index') return simpleName(expression).name;
  const base = indexedName(context, expression.base);
  return `${base}[${context.value(expression.index, (index) => constantOf(index, 'this index'))}]`;
}

function chosenBlock(context: Context, { branches, otherwise, loc }: Of<'if'>): Block {
  const holds = (condition: Expression): boolean =>
    context.at(condition.loc, () => constantOf(context.condition(condition), 'the choice of a net') === 1n);
  const body = branches.find(({ condition }) => holds(condition))?.body ?? otherwise;
  if (!body) throw new Fault("no net is chosen; add an 'else', with '_' for none", loc);
  return body;
}

function netOf(context: Context, expression: Expression): NetName {
  if (expression.kind === 'blank') return undefined;
  if (expression.kind === 'name' || expression.kind === 'index') return indexedName(context, expression);
  const block = expression.kind === 'if' ? chosenBlock(context, expression) : undefined;
  const last = block?.body.at(-1);
  if (!block || last?.kind !== 'value') {
    throw new Fault(
      "expected the name of a net, or '_'; only a plain input takes a value",
      (last ?? expression).loc,
    );
  }
  let net: NetName;
  context.scoped(() => {
    runStatements(context, block.body.slice(0, -1));
    net = netOf(context, last.value);
    return NOTHING;
  });
  return net;
}

function netsOf(context: Context, expression: Expression): NetName | NetName[] {
  if (expression.kind !== 'tuple') return netOf(context, expression);
  return expression.fields.map(({ name, value, loc }) => {
    if (name !== undefined || !value) throw new Fault('expected the name of a net', loc);
    return netOf(context, value);
  });
}

export class Wiring {
  readonly members = new Map<string, Member>();
  readonly joins: { readonly from: NetName; readonly to: NetName; readonly loc: Location }[] = [];
  readonly links: { readonly name: string; readonly type: Type; readonly loc: Location }[] = [];

  constructor(private readonly ownPorts: ReadonlyMap<string, PortGroup>) {}

  get isEmpty(): boolean {
    return this.members.size + this.joins.length + this.links.length === 0;
  }

  connect(context: Context, { args, loc }: Command): void {
    if (args.length !== 2) throw new Fault("write 'connect from, to'");
    this.joins.push({ from: netOf(context, args[0]), to: netOf(context, args[1]), loc });
  }

  declareLinks(context: Context, declaration: Declaration): void {
    checkFlags(declaration, ['link'], 'a link');
    optionsOf(declaration, [], 'a link');
    if (!declaration.subject || declaration.value) throw new Fault("write 'name as link type'");
    const type = evaluateType(context, declaration.subject);
    widthOfType(type);
    for (const name of declaration.names)
      this.links.push({ name: indexedName(context, name), type, loc: name.loc });
  }

  instantiate(context: Context, declaration: Declaration, block: BlockValue): void {
    checkFlags(declaration, [], 'an instance');
    if (declaration.value) throw new Fault('an instance takes no value', declaration.value.loc);
    for (const target of declaration.names) {
      const { loc } = declaration;
      const name = indexedName(context, target);
      const earlier = this.members.get(name);
      if (earlier) {
        const advice =
          earlier.loc === loc ? `; in a loop, write '${name}[i]'` : ` at ${formatLocation(earlier.loc)}`;
        throw new Fault(`there is already an instance '${name}'${advice}`);
      }
      if (this.members.size >= LIMITS.instances)
        throw new Fault(`this pipe has more than ${LIMITS.instances} instances`);
      const parameters = new Map<string, { value: Value; loc: Location }>();
      const connections = declaration.options.flatMap((option) =>
        this.option(context, block, option, parameters),
      );
      spend(8 + 8 * connections.length);
      this.members.set(name, { name, block, parameters, connections, loc });
    }
  }

  private option(
    context: Context,
    { syntax }: BlockValue,
    { key, value }: Option,
    parameters: Map<string, { value: Value; loc: Location }>,
  ): Connection[] {
    const { name: port, loc } = simpleName(key.kind === 'index' ? key.base : key);
    const flags = syntax.header.get(port)?.flags;
    if (!flags) {
      throw new Fault(
        `'${syntax.name}' has no port or parameter '${port}'${suggestion(port, syntax.header.keys())}`,
        loc,
      );
    }
    if (flags.has('parameter')) {
      if (parameters.has(simpleName(key).name)) throw new Fault(`'${port}' is given twice`, loc);
      parameters.set(port, { value: context.value(value), loc: value.loc });
      return [];
    }
    const lane =
      key.kind === 'index' ? context.value(key.index, (index) => constantOf(index, 'this index')) : undefined;
    const takesValue = flags.has('plain') && flags.has('input') && !this.isNet(context, value);
    return [
      {
        port,
        lane,
        loc,
        ...(takesValue ? { source: evaluateSource(context, value) } : { nets: netsOf(context, value) }),
      },
    ];
  }

  /** On a plain input, a name is a value if it has one here. */
  private isNet(context: Context, expression: Expression): boolean {
    if (expression.kind === 'index') return this.isNet(context, expression.base);
    if (expression.kind === 'tuple')
      return expression.fields.some(({ value }) => value && this.isNet(context, value));
    if (expression.kind !== 'name') return expression.kind === 'blank';
    const binding = context.scope.find(expression.name);
    return !binding || binding.canHide === true || this.ownPorts.get(expression.name)?.isInput === false;
  }
}
