// Copies a graph through a rewrite. The copy has no unused node, no node twice, and no wire but those asked for,
// so with `simplify` this is constant folding and common-subexpression elimination in one walk.

import { copyNode } from '../lgraph/copy-node.js';
import type { Graph, NodeId } from '../lgraph/graph.js';
import { Logic, type Rewrite } from '../lgraph/logic.js';
import { referencesOf, renumber } from '../lgraph/renumber.js';
import { graphsOf, postOrder } from '../lgraph/traverse.js';

/** Every loop must pass through one of `keptWires`. */
export function rebuild(graph: Graph, rewrite: Rewrite, keptWires: ReadonlySet<NodeId> = new Set()): Graph {
  const logic = new Logic(rewrite);
  const copies: NodeId[] = new Array<NodeId>(graph.nodes.length);
  const copyOf = (id: NodeId): NodeId => copies[id];
  const drivers = [...keptWires].map((wire) => graph.nodes[wire].args[0]);
  const roots = [...referencesOf(graph).nodes, ...keptWires, ...drivers];
  for (const id of postOrder(roots, (id) => (keptWires.has(id) ? [] : graph.nodes[id].args))) {
    const node = graph.nodes[id];
    logic.loc = node.loc;
    if (keptWires.has(id)) copies[id] = logic.append(node);
    else if (node.op === 'wire') copies[id] = copies[node.args[0]];
    else
      copies[id] = logic.add(node.args.length === 0 ? node : copyNode(node, node.args.map(copyOf), node.loc));
  }
  for (const wire of keptWires) logic.connect(copies[wire], copies[graph.nodes[wire].args[0]]);
  return { ...renumber(graph, { node: copyOf }), nodes: logic.nodes };
}

/** Applies a pass to each graph of a hierarchy once, children first. It also gets the graph as it was. */
export function bottomUp(top: Graph, pass: (graph: Graph, original: Graph) => Graph): Graph {
  const results = new Map<Graph, Graph>();
  const resultOf = (graph: Graph): Graph => results.get(graph) ?? graph;
  for (const graph of graphsOf(top)) {
    const instances = graph.instances.map((instance) => ({ ...instance, graph: resultOf(instance.graph) }));
    results.set(graph, pass({ ...graph, instances }, graph));
  }
  return resultOf(top);
}
