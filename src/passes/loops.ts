// Leaves a graph without combinational cycles, at as little cost to the run as it can.

import { cyclicComponents } from '../lgraph/cycles.js';
import { combinationalEdges } from '../lgraph/dependencies.js';
import type { Graph, NodeId } from '../lgraph/graph.js';
import { cutLoops } from './cut-loops.js';
import { inline } from './inline.js';
import { rebuild } from './rebuild.js';
import { simplify } from './simplify.js';
import { splitLoops } from './split-loops.js';

export function loopsOf(graph: Graph): Set<NodeId>[] {
  return cyclicComponents(graph.nodes.keys(), combinationalEdges(graph));
}

function nodesInLoops(graph: Graph): Set<NodeId> {
  return new Set(loopsOf(graph).flatMap((component) => [...component]));
}

/** The graph's instances have no loops. */
export function resolveLoops(graph: Graph): Graph {
  let looping = nodesInLoops(graph);
  while (looping.size > 0) {
    // A loop through a module's ports, as opposed to one past its registers, may still miss itself bit by bit.
    const nodes = [...looping].map((id) => graph.nodes[id]);
    const crossed = new Set(nodes.flatMap((node) => (node.op === 'output' ? [node.instance] : [])));
    if (crossed.size === 0) break;
    graph = inline(graph, (_, index) => crossed.has(index));
    looping = nodesInLoops(graph);
  }
  if (looping.size === 0) return graph;

  graph = rebuild(graph, simplify, new Set([...looping].filter((id) => graph.nodes[id].op === 'wire')));
  for (const toBits of [false, true]) graph = splitLoops(graph, nodesInLoops(graph), toBits);
  return cutLoops(graph, loopsOf(graph));
}
