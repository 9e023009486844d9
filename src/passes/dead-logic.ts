// Removes what cannot be observed: outputs that no parent reads and, on request, registers that nothing reads.

import type { Graph, NodeId, StorageId } from '../lgraph/graph.js';
import { EMPTY_GRAPH, referencesOf, renumber } from '../lgraph/renumber.js';
import { graphsOf } from '../lgraph/traverse.js';
import { bottomUp } from './rebuild.js';

interface Liveness {
  /** 1 for each live node. */
  readonly nodes: Uint8Array;
  readonly storage: ReadonlySet<StorageId>;
}

function liveness(graph: Graph, outputs: ReadonlySet<number>, keepRegisters: boolean): Liveness {
  const nodes = new Uint8Array(graph.nodes.length);
  const pending: NodeId[] = [];
  const storage = new Set<StorageId>();
  const writers = graph.storage.map(({ driver }): NodeId[] => (driver === undefined ? [] : [driver]));
  for (const store of graph.stores) {
    for (const id of referencesOf({ ...EMPTY_GRAPH, stores: [store] }).nodes) writers[store.storage].push(id);
  }
  const keep = (id: StorageId): void => {
    if (!storage.has(id)) for (const writer of writers[id]) pending.push(writer);
    storage.add(id);
  };

  const observed = referencesOf({
    ...graph,
    outputs: graph.outputs.filter((_, port) => outputs.has(port)),
    storage: [],
    stores: [],
  });
  for (const id of observed.nodes) pending.push(id);
  observed.storage.forEach(keep);
  graph.storage.forEach(({ kind }, id) => {
    // Storage that nothing writes costs nothing to keep, and the top's inputs are such.
    if (keepRegisters || kind === 'memory' || writers[id].length === 0) keep(id);
  });
  for (let id = pending.pop(); id !== undefined; id = pending.pop()) {
    if (nodes[id]) continue;
    nodes[id] = 1;
    const node = graph.nodes[id];
    for (const arg of node.args) pending.push(arg);
    if (node.op === 'read') keep(node.storage);
  }
  return { nodes, storage };
}

/** Dead nodes become zeros, which the next rebuild drops. */
function prune(graph: Graph, live: Liveness): Graph {
  const kept = [...live.storage].sort((a, b) => a - b);
  const numbers = new Map(kept.map((id, index) => [id, index]));
  const storage = (id: StorageId): StorageId => numbers.get(id) ?? -1;
  const rest = {
    ...graph,
    storage: kept.map((id) => graph.storage[id]),
    stores: graph.stores.filter((store) => live.storage.has(store.storage)),
  };
  return {
    ...renumber(rest, { node: (id) => id, storage }),
    nodes: graph.nodes.map((node, id) => {
      if (!live.nodes[id]) return { op: 'const', width: node.width, args: [], value: 0n };
      return node.op === 'read' ? { ...node, storage: storage(node.storage) } : node;
    }),
  };
}

export function removeDeadLogic(top: Graph, keepRegisters: boolean): Graph {
  const graphs = graphsOf(top).reverse();
  const readOutputs = new Map(
    graphs.map((graph) => [graph, new Set(graph === top ? top.outputs.keys() : [])]),
  );
  const results = new Map<Graph, Liveness>();
  for (const graph of graphs) {
    const live = liveness(graph, readOutputs.get(graph) ?? new Set(), keepRegisters);
    results.set(graph, live);
    graph.nodes.forEach((node, id) => {
      if (node.op !== 'output' || !live.nodes[id]) return;
      readOutputs.get(graph.instances[node.instance].graph)?.add(node.port);
    });
  }
  return bottomUp(top, (graph, original) => prune(graph, results.get(original)!));
}
