// Adds fluid registers to a link, and takes them away. An added one is a stage that passes each token on.

import { StageBuilder } from '../../../lgraph/builder-fluid.js';
import type { Fluid, Graph, Link, Node } from '../../../lgraph/graph.js';
import { endKey, linksByEnd, portAt } from '../../../lgraph/links.js';
import { joinPath } from '../../../lgraph/traverse.js';
import { errorAt } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { fallThrough, stagesOf } from './through.js';

const RELAY = 'fluid$relay';

function relayOf(width: number): Graph {
  const stage = new StageBuilder(RELAY);
  const early = stage.fluidInput('early', width);
  stage.rule({ take: [early], give: [[stage.fluidOutput('late', width), early.data]] });
  return stage.graph();
}

export function isRelay({ instances }: Graph, instance: number | undefined): boolean {
  return instances[instance ?? -1]?.graph.name === RELAY;
}

function withLinks(pipe: Graph, links: readonly Link[]): Graph {
  return { ...pipe, fluid: { ...(pipe.fluid as Fluid), links } };
}

/** A link that tokens fall through first gets its own register back. */
export function insertRegisters(pipe: Graph, link: Link, count: number): Graph {
  const fluid = pipe.fluid as Fluid;
  const { port, width } = portAt(pipe, link, 'to') as NonNullable<ReturnType<typeof portAt>>;
  const graph = relayOf(width);
  const nodes: Node[] = [...pipe.nodes];
  const inputs = graph.inputs.map(({ width }, index) => {
    const isClock = index === graph.fluid?.clock;
    const args: [] = [];
    return (
      nodes.push(
        isClock ? { op: 'input', width, args, port: fluid.clock } : { op: 'const', width, args, value: 0n },
      ) - 1
    );
  });
  const instances = [...pipe.instances];
  const taken = new Set(instances.map(({ name }) => name));
  const reader = joinPath(pipe.instances[link.to.instance ?? -1]?.name ?? '', port.name).replaceAll('.', '$');
  const links = fluid.links.filter((other) => other !== link);
  let { from } = link;
  for (let left = link.through ? count - 1 : count, number = 1; left > 0; number++) {
    const name = `${reader}$${number}`;
    if (taken.has(name)) continue;
    const relay = {
      instance: instances.push({ name, graph, inputs, order: [], loc: link.loc }) - 1,
      port: 0,
    };
    links.push({ name: link.name, from, to: relay, loc: link.loc });
    [from, left] = [relay, left - 1];
  }
  return withLinks({ ...pipe, nodes, instances }, [...links, { ...link, from, through: false }]);
}

/** An added register goes first. Without one, tokens fall through the link's own. */
export function removeRegister(pipe: Graph, link: Link, loc: Location): Graph {
  const fluid = pipe.fluid as Fluid;
  const relay = link.from.instance as number;
  if (!isRelay(pipe, relay)) {
    if (link.through) throw errorAt(loc, `link '${link.name}' has no register left to remove`);
    if (stagesOf(pipe, link)) return fallThrough(pipe, new Set([link]), loc);
    throw errorAt(loc, `link '${link.name}' crosses a port of '${pipe.name}', where it must keep a register`);
  }
  const earlier = linksByEnd(fluid).to.get(endKey({ instance: relay, port: 0 })) as Link;
  const down = <End extends { readonly instance?: number }>(end: End): End =>
    (end.instance ?? -1) > relay ? { ...end, instance: (end.instance as number) - 1 } : end;
  const links = fluid.links
    .filter((other) => other !== earlier)
    .map((other) => (other === link ? { ...link, from: earlier.from, through: false } : other))
    .map((other) => ({ ...other, from: down(other.from), to: down(other.to) }));
  const nodes = pipe.nodes.map((node) => (node.op === 'output' ? down(node) : node));
  return withLinks({ ...pipe, nodes, instances: pipe.instances.toSpliced(relay, 1) }, links);
}
