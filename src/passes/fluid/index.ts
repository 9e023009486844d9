// Expands stages, pipes and links to plain registers and logic. Each graph is expanded once, however many
// instances it has, and keeps its place and its names in the hierarchy.

import type { Design, Fluid, Graph } from '../../lgraph/graph.js';
import { graphsOf } from '../../lgraph/traverse.js';
import { inline } from '../inline.js';
import { close } from './boundary.js';
import { checkFluid } from './check.js';
import { fuseGroups } from './merge/groups.js';
import { expandPipe } from './pipe.js';
import { expandStage } from './stage.js';

export interface ExpandOptions {
  /** Adds the logic that lets stages sleep, and that tells when nothing moves. Hardware needs neither. */
  readonly sleep: boolean;
}

function memoized(expand: (graph: Graph) => Graph): (graph: Graph) => Graph {
  const results = new Map<Graph, Graph>();
  return (graph) => {
    const result = results.get(graph) ?? expand(graph);
    results.set(graph, result);
    return result;
  };
}

/** The top keeps its ports. A design with no stage or pipe is given back as it is. */
export function expandFluid(design: Design, { sleep }: ExpandOptions): Design {
  const graphs = graphsOf(design.top);
  if (!graphs.some(({ fluid }) => fluid)) return design;
  checkFluid(graphs);

  const withPlainChildren = (graph: Graph): Graph => ({
    ...graph,
    fluid: undefined,
    instances: graph.instances.map((instance) => ({ ...instance, graph: plain(instance.graph) })),
  });
  /** As a pipe holds it: each fluid port is half of a fluid register. */
  const linked = memoized((graph) => {
    const fluid = graph.fluid as Fluid;
    if (fluid.kind === 'stage') return expandStage(withPlainChildren(graph), fluid, sleep);
    const pipe = fuseGroups(graph, withPlainChildren, sleep);
    const expanded = expandPipe(pipe, pipe.fluid as Fluid, (child) =>
      child.fluid ? linked(child) : plain(child),
    );
    return inline(expanded, (_, index) => pipe.instances[index].graph.fluid?.merged !== undefined);
  });
  const closed = (graph: Graph): Graph => close(graph, linked(graph), sleep);
  /** As anything else holds it: with its own ports. A stage is then no more than its logic. */
  const plain = memoized((graph) =>
    graph.fluid?.kind === 'pipe' ? closed(graph) : withPlainChildren(graph),
  );

  return { ...design, top: design.top.fluid ? closed(design.top) : plain(design.top) };
}
