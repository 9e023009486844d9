// Cuts combinational loops with `loop` storage, which the runtime updates until it stops changing.

import { cycleThrough } from '../lgraph/cycles.js';
import type { Graph, Node, NodeId, Storage } from '../lgraph/graph.js';
import { postOrder } from '../lgraph/traverse.js';
import type { Location } from '../support/source.js';

/** Wires are ranked in dependency order as far as the loop allows; one that needs a later wire is cut. */
function wiresToCut(graph: Graph, component: ReadonlySet<NodeId>): NodeId[] {
  const inside = (id: NodeId): NodeId[] => graph.nodes[id].args.filter((arg) => component.has(arg));
  const wires = postOrder(component, inside).filter((id) => graph.nodes[id].op === 'wire');
  const latest = new Map(wires.map((wire, rank) => [wire, rank]));
  const latestOperand = (id: NodeId): number =>
    inside(id).reduce((rank, arg) => Math.max(rank, latest.get(arg) ?? -1), -1);
  for (const id of [...component].sort((a, b) => a - b))
    if (!latest.has(id)) latest.set(id, latestOperand(id));
  return wires.filter((wire, rank) => latestOperand(wire) >= rank);
}

/** Names wires: by their signal or, for the pieces of a split wire, by the place of its declaration. */
function wireNames(graph: Graph): (id: NodeId) => string | undefined {
  const names = new Map<NodeId | Location | undefined, string>();
  for (const signal of graph.signals) {
    for (const id of 'nodes' in signal ? signal.nodes : []) {
      const { op, loc } = graph.nodes[id];
      if (op !== 'wire') continue;
      names.set(id, signal.name);
      if (loc && !names.has(loc)) names.set(loc, signal.name);
    }
  }
  return (id) =>
    graph.nodes[id].op === 'wire' ? (names.get(id) ?? names.get(graph.nodes[id].loc)) : undefined;
}

/** A loop's path is worked out for this many cuts in it, as each costs a search. */
const MAX_PATHS = 16;

/** No instance is part of a component. */
export function cutLoops(graph: Graph, components: readonly ReadonlySet<NodeId>[]): Graph {
  const nodes: Node[] = [...graph.nodes];
  const storage: Storage[] = [...graph.storage];
  const nameOf = wireNames(graph);
  for (const component of components) {
    let cycle: string[] = [];
    wiresToCut(graph, component).forEach((wire, index) => {
      const { width, args, loc } = nodes[wire];
      if (index < MAX_PATHS) {
        const path = cycleThrough(wire, component, (id) => graph.nodes[id].args);
        cycle = [...new Set(path.flatMap((id) => nameOf(id) ?? []))];
      }
      nodes[wire] = { op: 'read', width, args: [], storage: storage.length, loc };
      const name = `$loop${storage.length - graph.storage.length}`;
      storage.push({ name, kind: 'loop', width, depth: 1, driver: args[0], cycle, init: 0n, loc });
    });
  }
  return { ...graph, nodes, storage };
}
