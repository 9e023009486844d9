// Finds the inputs of a design that are clocks.

import { triggersOf } from '../lgraph/dependencies.js';
import type { Graph, NodeId } from '../lgraph/graph.js';
import { graphsOf, postOrder } from '../lgraph/traverse.js';

const CLOCK_NAME = /cl(oc)?k(?!_?en)/i;
const PLAIN_CLOCK_NAME = /^(i_)?cl(oc)?k(_i)?$/i;

/** The inputs from which an edge trigger other than a reset is made: through wires alone, or through any logic. */
function clockPorts(top: Graph, throughLogic: boolean): number[] {
  const clocks = new Map<Graph, number[]>();
  const feeds = new Map<Graph, Map<number, number[]>>();
  const portsBehind = (graph: Graph, roots: readonly NodeId[]): number[] => {
    const sources = (id: NodeId): readonly NodeId[] => {
      const node = graph.nodes[id];
      if (node.op !== 'output')
        return throughLogic || node.op === 'wire' || node.op === 'not' ? node.args : [];
      const instance = graph.instances[node.instance];
      return portsFeeding(instance.graph, node.port).map((port) => instance.inputs[port]);
    };
    return postOrder(roots, sources)
      .map((id) => graph.nodes[id])
      .flatMap((node) => (node.op === 'input' && node.width === 1 ? [node.port] : []));
  };
  const portsFeeding = (graph: Graph, output: number): number[] => {
    const known = feeds.get(graph) ?? new Map<number, number[]>();
    const ports = known.get(output) ?? portsBehind(graph, [graph.outputs[output].node]);
    feeds.set(graph, known.set(output, ports));
    return ports;
  };
  for (const graph of graphsOf(top)) {
    const own = triggersOf(graph).filter(({ edge, reset }) => edge !== 'change' && !reset);
    const below = graph.instances.flatMap(({ graph: child, inputs }) =>
      (clocks.get(child) ?? []).map((port) => inputs[port]),
    );
    clocks.set(graph, portsBehind(graph, [...own.map(({ signal }) => signal), ...below]));
  }
  return clocks.get(top) ?? [];
}

/** Behind a gate, the logic does not tell a clock from its enable; there the name decides. */
export function findClocks(top: Graph): string[] {
  if (top.inputs.length === 0) return [];
  const named = (ports: readonly number[]): string[] => ports.map((port) => top.inputs[port].name);
  const gated = named(clockPorts(top, true));
  const likely = new Set([
    ...named(clockPorts(top, false)),
    ...gated.filter((name) => CLOCK_NAME.test(name)),
  ]);
  if (gated.length > 0) return likely.size > 0 ? [...likely] : [...new Set(gated)];
  return top.inputs
    .filter(({ name, width }) => width === 1 && PLAIN_CLOCK_NAME.test(name))
    .map(({ name }) => name);
}
