// Adds fluid registers to a link, and takes them away. An added one is a stage that passes each token on.

import { StageBuilder } from '../../../lgraph/builder-fluid.js';
import type { Fluid, Graph, Instance, Link, Node } from '../../../lgraph/graph.js';
import { endKey, linksByEnd, portAt } from '../../../lgraph/links.js';
import { joinPath } from '../../../lgraph/traverse.js';
import { errorAt } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { fallThrough, stagesOf, withLinks } from './through.js';

const RELAY = 'fluid$relay';
/** In one pipe. */
const MAX_RELAYS = 10_000;

function relayOf(width: number): Graph {
  const stage = new StageBuilder(RELAY);
  const early = stage.fluidInput('early', width);
  stage.rule({ take: [early], give: [[stage.fluidOutput('late', width), early.data]] });
  return stage.graph();
}

export function isRelay({ instances }: Graph, instance: number | undefined): boolean {
  return instances[instance ?? -1]?.graph.name === RELAY;
}

/** The link into the added register that a link comes from, if there are both. */
export function linkBefore(pipe: Graph, { from }: Link): Link | undefined {
  return isRelay(pipe, from.instance) ? linksByEnd(pipe.fluid as Fluid).to.get(endKey(from)) : undefined;
}

/** A link that tokens fall through first gets its own register back. */
export function insertRegisters(pipe: Graph, chosen: ReadonlySet<Link>, count: number, loc: Location): Graph {
  const fluid = pipe.fluid as Fluid;
  if (pipe.instances.filter(({ graph }) => graph.name === RELAY).length + chosen.size * count > MAX_RELAYS)
    throw errorAt(loc, `this would add more than ${MAX_RELAYS} registers to '${pipe.name}'`);
  const nodes: Node[] = [...pipe.nodes];
  const relays = new Map<number, Pick<Instance, 'graph' | 'inputs'>>();
  const relayFor = (dataWidth: number): Pick<Instance, 'graph' | 'inputs'> => {
    const graph = relayOf(dataWidth);
    const sources = graph.inputs.map(({ width }, port): Node =>
      port === graph.fluid?.clock
        ? { op: 'input', width, args: [], port: fluid.clock }
        : { op: 'const', width, args: [], value: 0n },
    );
    const relay = { graph, inputs: sources.map((node) => nodes.push(node) - 1) };
    relays.set(dataWidth, relay);
    return relay;
  };
  const instances = [...pipe.instances];
  const taken = new Set(instances.map(({ name }) => name));
  const links = fluid.links.filter((link) => !chosen.has(link));
  for (const link of chosen) {
    const { port, width } = portAt(pipe, link, 'to') as NonNullable<ReturnType<typeof portAt>>;
    const relay = relays.get(width) ?? relayFor(width);
    const reader = joinPath(pipe.instances[link.to.instance ?? -1]?.name ?? '', port.name).replaceAll(
      '.',
      '$',
    );
    let { from } = link;
    for (let left = link.through ? count - 1 : count, number = 1; left > 0; number++) {
      const name = `${reader}$${number}`;
      if (taken.has(name)) continue;
      const to = { instance: instances.push({ name, ...relay, order: [], loc: link.loc }) - 1, port: 0 };
      links.push({ name: link.name, from, to, loc: link.loc });
      [from, left] = [to, left - 1];
    }
    links.push({ ...link, from, through: false });
  }
  return withLinks({ ...pipe, nodes, instances }, links);
}

/** Drops the added registers whose tokens no longer reach a stage or a port. */
function withoutUnread(pipe: Graph): Graph {
  const links = new Set((pipe.fluid as Fluid).links.filter(({ to }) => !isRelay(pipe, to.instance)));
  for (const link of links) links.add(linkBefore(pipe, link) ?? link);
  const read = new Set([...links].map(({ from }) => from.instance));
  const kept = [...pipe.instances.keys()].filter((index) => !isRelay(pipe, index) || read.has(index));
  const numbers = new Map(kept.map((index, number) => [index, number]));
  const moved = <End extends { readonly instance?: number }>(end: End): End =>
    end.instance === undefined ? end : { ...end, instance: numbers.get(end.instance) };
  const nodes = pipe.nodes.map((node) => (node.op === 'output' ? moved(node) : node));
  return withLinks(
    { ...pipe, nodes, instances: kept.map((index) => pipe.instances[index]) },
    [...links].map((link) => ({ ...link, from: moved(link.from), to: moved(link.to) })),
  );
}

/**
 * Each link passes by the added registers before it, which other readers may still use. Once those have gone, tokens
 * fall through its own.
 */
export function removeRegisters(pipe: Graph, chosen: ReadonlySet<Link>, count: number, loc: Location): Graph {
  const falling = new Set<Link>();
  const shortened = (link: Link): Link => {
    // The result starts with a register, so one that tokens fall through already has one more to lose.
    let [first, left] = [link, link.through ? count + 1 : count];
    for (let earlier; left > 0 && (earlier = linkBefore(pipe, first)); first = earlier)
      if (!earlier.through) left--;
    const result = { ...link, from: first.from, through: false };
    if (left > 0 && !stagesOf(pipe, result))
      throw errorAt(
        loc,
        `link '${link.name}' crosses a port of '${pipe.name}', where it must keep a register`,
      );
    if (left > 1) throw errorAt(loc, `link '${link.name}' has no register left to remove`);
    if (left === 1) falling.add(result);
    return result;
  };
  const links = (pipe.fluid as Fluid).links.map((link) => (chosen.has(link) ? shortened(link) : link));
  return withoutUnread(fallThrough(withLinks(pipe, links), falling, loc));
}
