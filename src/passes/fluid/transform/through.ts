// Lets tokens fall through links, which is all that merging does to a pipe, and refuses where they cannot.

import { cyclicComponents, cycleThrough } from '../../../lgraph/cycles.js';
import type { Fluid, Graph, Link, Node } from '../../../lgraph/graph.js';
import { errorAt } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { loopsOf } from '../../loops.js';

/** The writer and the reader of a link that joins two stages. */
export function stagesOf({ instances }: Graph, { from, to }: Link): readonly [number, number] | undefined {
  const ends = [from.instance ?? -1, to.instance ?? -1] as const;
  return ends.every((end) => instances[end]?.graph.fluid?.kind === 'stage') ? ends : undefined;
}

/** A ring of stages with no register in it, in the direction of flow. */
export function ringIn(pipe: Graph, links: readonly Link[]): number[] | undefined {
  const writers = pipe.instances.map((): number[] => []);
  for (const { from, to } of links) writers[to.instance as number].push(from.instance as number);
  const edges = (stage: number): number[] => writers[stage];
  const [component] = cyclicComponents(writers.keys(), edges);
  return (
    component &&
    cycleThrough(
      [...component].reduce((a, b) => Math.min(a, b)),
      component,
      edges,
    )
  );
}

/** The pipe's logic with wires for these links, to find the loops that they close with plain ports. */
function wired(pipe: Graph, links: readonly Link[]): Graph {
  const nodes: Node[] = [...pipe.nodes];
  const instances = pipe.instances.map((instance) => ({ ...instance, inputs: [...instance.inputs] }));
  for (const { from, to } of links) {
    const [instance, reader] = [from.instance as number, instances[to.instance as number]];
    const { graph } = instances[instance];
    for (const part of ['data', 'valid'] as const) {
      const port = (graph.fluid as Fluid).outputs[from.port][part];
      const node =
        nodes.push({ op: 'output', width: graph.outputs[port].width, args: [], instance, port }) - 1;
      reader.inputs[(reader.graph.fluid as Fluid).inputs[to.port][part]] = node;
    }
  }
  return { ...pipe, nodes, instances };
}

export function withLinks(pipe: Graph, links: readonly Link[]): Graph {
  return { ...pipe, fluid: { ...(pipe.fluid as Fluid), links } };
}

/** Each chosen link joins two stages. */
export function fallThrough(pipe: Graph, chosen: ReadonlySet<Link>, loc?: Location): Graph {
  const links = (pipe.fluid as Fluid).links.map((link) =>
    chosen.has(link) ? { ...link, through: true } : link,
  );
  const through = links.filter((link) => link.through);
  const named = (stages: readonly number[]): string[] =>
    stages.map((stage) => `'${pipe.instances[stage].name}'`);

  const ring = ringIn(pipe, through);
  if (ring)
    throw errorAt(loc, `this would leave no register in the ring ${named([...ring, ring[0]]).join(' -> ')}`);
  if (pipe.nodes.some(({ op }) => op === 'output')) {
    const joined = wired(pipe, through);
    const loop = loopsOf(joined).find((component) => [...component].some((id) => id >= pipe.nodes.length));
    const nodes = [...(loop ?? [])].map((id) => joined.nodes[id]);
    const stages = new Set(nodes.flatMap((node) => (node.op === 'output' ? [node.instance] : [])));
    if (loop) {
      const list = named([...stages].sort((a, b) => a - b)).join(' and ');
      throw errorAt(
        loc ?? pipe.loc,
        `merging ${list} would close a combinational loop through their plain ports`,
      );
    }
  }
  return withLinks(pipe, links);
}
