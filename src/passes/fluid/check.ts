// Checks the stages and pipes of a design before they are transformed or expanded.

import type { Fluid, Graph, Link } from '../../lgraph/graph.js';
import { endKey, linksByEnd } from '../../lgraph/links.js';
import { verifyFluid } from '../../lgraph/verify-fluid.js';
import { errorAt } from '../../support/diagnostics.js';

/** For each fluid output of a pipe that is joined to one of its inputs with no stage between: that input. */
type Passages = ReadonlyMap<number, number>;

/** A ring of links that passes only through pipes has no writer, and a search for one would never end. */
function passagesOf(pipe: Graph, fluid: Fluid, below: ReadonlyMap<Graph, Passages>): Passages {
  const earlier = ({ from: { instance, port } }: Link): Link | undefined => {
    const input = instance === undefined ? undefined : below.get(pipe.instances[instance].graph)?.get(port);
    return input === undefined ? undefined : linksByEnd(fluid).to.get(endKey({ instance, port: input }));
  };
  const firsts = new Map<Link, Link>();
  const passages = new Map<number, number>();
  for (const last of fluid.links) {
    const way = new Set([last]);
    let first = last;
    for (let link; !firsts.has(first) && (link = earlier(first)); first = link) {
      if (way.has(link))
        throw errorAt(
          link.loc ?? pipe.loc,
          `in pipe '${pipe.name}': link '${link.name}' is in a ring that has no stage`,
        );
      way.add(link);
    }
    first = firsts.get(first) ?? first;
    for (const link of way) firsts.set(link, first);
    if (last.to.instance === undefined && first.from.instance === undefined)
      passages.set(last.to.port, first.from.port);
  }
  return passages;
}

/** Each graph comes after those that it instantiates. */
export function checkFluid(graphs: readonly Graph[]): void {
  const passages = new Map<Graph, Passages>();
  for (const graph of graphs) {
    verifyFluid(graph);
    if (graph.fluid?.kind === 'pipe') passages.set(graph, passagesOf(graph, graph.fluid, passages));
  }
}
