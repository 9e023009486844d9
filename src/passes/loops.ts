// Leaves a graph without combinational cycles, at as little cost to the run as it can.

import { cyclicComponents } from '../lgraph/cycles.js';
import { combinationalEdges } from '../lgraph/dependencies.js';
import type { Graph, NodeId } from '../lgraph/graph.js';
import { cutLoops } from './cut-loops.js';
import { inline } from './inline.js';
import { rebuild } from './rebuild.js';
import { simplify } from './simplify.js';
import { splitLoops, splitsCheaply } from './split-loops.js';

export function loopsOf(graph: Graph): Set<NodeId>[] {
  return cyclicComponents(graph.nodes.keys(), combinationalEdges(graph));
}

function nodesIn(loops: readonly Set<NodeId>[]): Set<NodeId> {
  return new Set(loops.flatMap((loop) => [...loop]));
}

/** The graph's instances have no loops. */
export function resolveLoops(graph: Graph): Graph {
  let looping = nodesIn(loopsOf(graph));
  while (looping.size > 0) {
    // A loop through a module's ports, as opposed to one past its registers, may still miss itself bit by bit.
    const nodes = [...looping].map((id) => graph.nodes[id]);
    const crossed = new Set(nodes.flatMap((node) => (node.op === 'output' ? [node.instance] : [])));
    if (crossed.size === 0) break;
    graph = inline(graph, (_, index) => crossed.has(index));
    looping = nodesIn(loopsOf(graph));
  }
  if (looping.size === 0) return graph;

  graph = rebuild(graph, simplify, new Set([...looping].filter((id) => graph.nodes[id].op === 'wire')));
  graph = splitLoops(graph, nodesIn(loopsOf(graph)), false);
  const left = loopsOf(graph);
  const cheap = left.filter((loop) => splitsCheaply(graph, loop));
  if (cheap.length === 0) return cutLoops(graph, left);
  graph = splitLoops(graph, nodesIn(cheap), true);
  return cutLoops(graph, loopsOf(graph));
}
