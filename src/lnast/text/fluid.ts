// The part of a module's text that makes it a stage or a pipe, both ways.

import type { FluidPort, Link, LinkEnd } from '../../lgraph/graph.js';
import { errorAt } from '../../support/diagnostics.js';
import type { Instantiation, Module, Variable } from '../tree.js';
import { quoteName, type Tokens } from './tokens.js';

type Fluid = NonNullable<Module['fluid']>;
type Port = FluidPort<Variable, Variable>;

/** The ports that one end of a pipe's link is numbered among. */
function portsAt(
  pipe: Pick<Fluid, 'inputs' | 'outputs'>,
  side: 'from' | 'to',
  instance?: Instantiation,
): readonly Port[] {
  if (!instance) return side === 'from' ? pipe.inputs : pipe.outputs;
  return instance.module.fluid?.[side === 'from' ? 'outputs' : 'inputs'] ?? [];
}

export function fluidLines(fluid: Fluid): string[] {
  const portLine = (word: string, { name, data, valid, stop, waits }: Port): string => {
    const plain = [data, valid, stop].map((variable) => quoteName(variable.name)).join(', ');
    return `  ${word} ${quoteName(name)} (${plain})${waits ? ` waits ${quoteName(waits.name)}` : ''}`;
  };
  const endText = (link: Link<Instantiation>, side: 'from' | 'to'): string => {
    const { instance, port } = link[side];
    return `${instance ? `${quoteName(instance.name)}:` : ''}${quoteName(portsAt(fluid, side, instance)[port].name)}`;
  };
  return [
    `${fluid.kind} ${quoteName(fluid.clock.name)} {`,
    ...fluid.inputs.map((port) => portLine('input', port)),
    ...fluid.outputs.map((port) => portLine('output', port)),
    ...fluid.links.map(
      (link) => `  link ${quoteName(link.name)} = ${endText(link, 'from')} -> ${endText(link, 'to')}`,
    ),
    '}',
  ];
}

/** After its first word. `scalar` reads the name of a variable. */
export function parseFluid(
  tokens: Tokens,
  kind: Fluid['kind'],
  items: Module['items'],
  scalar: () => Variable,
): Fluid {
  const instances = new Map(
    items.flatMap((item) => (item.kind === 'instance' ? [[item.name, item] as const] : [])),
  );
  const parsePort = (): Port => {
    const { loc } = tokens;
    const name = tokens.name();
    const plain = tokens.list(scalar);
    if (plain.length !== 3) throw errorAt(loc, `'${name}' needs three plain ports: data, valid and stop`);
    const [data, valid, stop] = plain;
    return { name, data, valid, stop, waits: tokens.accept('waits') ? scalar() : undefined, loc };
  };
  const parseEnd = (side: 'from' | 'to'): LinkEnd<Instantiation> => {
    const { loc } = tokens;
    const first = tokens.name();
    const isInner = tokens.accept(':');
    const instance = isInner ? instances.get(first) : undefined;
    if (isInner && !instance) throw errorAt(loc, `there is no instance '${first}'`);
    const name = isInner ? tokens.name() : first;
    const port = portsAt(fluid, side, instance).findIndex((candidate) => candidate.name === name);
    if (port < 0) throw errorAt(loc, `no link can go ${side} '${name}'`);
    return { instance, port };
  };
  const parseLink = (): Link<Instantiation> => {
    const { loc } = tokens;
    const name = tokens.name();
    tokens.expect('=');
    const from = parseEnd('from');
    tokens.expect('->');
    return { name, from, to: parseEnd('to'), loc };
  };

  const fluid = {
    kind,
    clock: scalar(),
    inputs: [] as Port[],
    outputs: [] as Port[],
    links: [] as Link<Instantiation>[],
  };
  tokens.expect('{');
  while (tokens.accept('input')) fluid.inputs.push(parsePort());
  while (tokens.accept('output')) fluid.outputs.push(parsePort());
  while (tokens.accept('link')) fluid.links.push(parseLink());
  tokens.expect('}');
  return fluid;
}
