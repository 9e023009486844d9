// Replaces each group of merged stages in a pipe by the one stage that it becomes.

import type { Fluid, Graph, Instance, LinkEnd, Node, NodeId } from '../../../lgraph/graph.js';
import { endKey, groupsOf, isInner } from '../../../lgraph/links.js';
import { dispatchOnce } from './dispatch.js';
import { fuse, type PortMap } from './fuse.js';
import { tighten } from './tighten.js';

/** The new instances have no name, so that what is in them keeps its own. `logicOf` gives a stage as plain logic. */
export function fuseGroups(pipe: Graph, logicOf: (stage: Graph) => Graph, forSpeed: boolean): Graph {
  const fluid = pipe.fluid as Fluid;
  const groups = groupsOf(fluid);
  if (groups.size === 0) return pipe;

  const nodes: Node[] = [...pipe.nodes];
  const zero = (width: number): Node => ({ op: 'const', width, args: [], value: 0n });
  const instances: Instance[] = [];
  const places: { readonly instance: number; readonly ports?: PortMap }[] = [];
  pipe.instances.forEach((original, index) => {
    const group = groups.get(index);
    if (!group) places[index] = { instance: instances.push(original) - 1 };
    if (group?.[0] !== index) return;
    const { graph, ports } = fuse(pipe, group, logicOf);
    const inputs: NodeId[] = graph.inputs.map(({ width }) => nodes.push(zero(width)) - 1);
    inputs[0] = original.inputs[(original.graph.fluid as Fluid).clock];
    for (const instance of group) {
      places[instance] = { instance: instances.length, ports };
      pipe.instances[instance].inputs.forEach((node, port) => {
        const exposed = ports.inputs.get(endKey({ instance, port }));
        if (exposed !== undefined) inputs[exposed] = node;
      });
    }
    const tight = tighten(graph);
    const stage = forSpeed && tight !== graph ? dispatchOnce(tight) : tight;
    instances.push({ name: '', graph: stage, inputs, order: [], loc: original.loc });
  });

  pipe.nodes.forEach((node, id) => {
    if (node.op !== 'output') return;
    const { instance, ports } = places[node.instance];
    const port = ports ? ports.outputs.get(endKey(node)) : node.port;
    nodes[id] = port === undefined ? zero(node.width) : { ...node, instance, port };
  });
  const moved = (end: LinkEnd, side: 'fluidInputs' | 'fluidOutputs'): LinkEnd => {
    if (end.instance === undefined) return end;
    const { instance, ports } = places[end.instance];
    return { instance, port: ports?.[side].get(endKey(end)) ?? end.port };
  };
  const links = fluid.links
    .filter((link) => !isInner(fluid, link))
    .map((link) => ({ ...link, from: moved(link.from, 'fluidOutputs'), to: moved(link.to, 'fluidInputs') }));
  return { ...pipe, nodes, instances, fluid: { ...fluid, links } };
}
