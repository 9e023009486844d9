// Lets a testbench override a net: its wire gets a mux, steered by two new registers in every instance.

import type { Graph, Node, NodeId, Storage } from '../lgraph/graph.js';
import { bottomUp } from './rebuild.js';

/** The registers that say whether a net is overridden, and with what. */
export function forceRegisters(net: string): { readonly enable: string; readonly value: string } {
  return { enable: `${net}$poked`, value: `${net}$poke` };
}

function withOverrides(graph: Graph, nets: ReadonlyMap<string, NodeId>): Graph {
  const nodes: Node[] = [...graph.nodes];
  const storage: Storage[] = [...graph.storage];
  const add = (node: Node): NodeId => nodes.push(node) - 1;
  const register = (name: string, width: number): NodeId => {
    const id = storage.push({ name, kind: 'register', width, depth: 1, init: 0n }) - 1;
    return add({ op: 'read', width, args: [], storage: id });
  };
  for (const [net, id] of nets) {
    const { width, loc } = nodes[id];
    const { enable, value } = forceRegisters(net);
    const args = [register(enable, 1), register(value, width), add(nodes[id])];
    nodes[id] = { op: 'wire', width, args: [add({ op: 'mux', width, args })], loc };
  }
  return { ...graph, nodes, storage };
}

/** `nets` has, for some graphs of the hierarchy, the names and nodes to make overridable. */
export function allowForce(top: Graph, nets: ReadonlyMap<Graph, ReadonlyMap<string, NodeId>>): Graph {
  return bottomUp(top, (graph, original) => withOverrides(graph, nets.get(original) ?? new Map()));
}
