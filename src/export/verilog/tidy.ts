// Simplifies and narrows a graph's logic, but keeps its named nets.

import { cyclicComponents } from '../../lgraph/cycles.js';
import type { Graph, Node } from '../../lgraph/graph.js';
import { narrowUnused } from '../../passes/narrow.js';
import { rebuild } from '../../passes/rebuild.js';
import { simplify } from '../../passes/simplify.js';

/** Wires stay where they have a name or close a loop. */
function simplified(graph: Graph): Graph {
  const { nodes, signals } = graph;
  const loops = cyclicComponents(nodes.keys(), (id) => nodes[id].args).flatMap((loop) => [...loop]);
  const named = signals.flatMap((signal) => ('nodes' in signal ? signal.nodes : []));
  return rebuild(graph, simplify, new Set([...named, ...loops].filter((id) => nodes[id].op === 'wire')));
}

/** The pass takes no wires, so meanwhile each is an input, and it and its driver are outputs. */
function narrowed(graph: Graph): Graph {
  const ends = graph.nodes.flatMap(({ op, args }, id) => (op === 'wire' ? [id, args[0]] : []));
  const open = narrowUnused({
    ...graph,
    nodes: graph.nodes.map((node, id): Node =>
      node.op === 'wire' ? { ...node, op: 'input', args: [], port: -1 - id } : node,
    ),
    outputs: [...graph.outputs, ...ends.map((node) => ({ name: '', width: graph.nodes[node].width, node }))],
  });
  const nodes = [...open.nodes];
  for (let at = graph.outputs.length; at < open.outputs.length; at += 2) {
    const [{ node: wire, width }, { node: driver }] = open.outputs.slice(at, at + 2);
    nodes[wire] = { op: 'wire', width, args: [driver], loc: nodes[wire].loc };
  }
  return { ...open, nodes, outputs: open.outputs.slice(0, graph.outputs.length) };
}

export function tidy(graph: Graph): Graph {
  return simplified(narrowed(simplified(graph)));
}
