// Replaces instances by their contents. Names get the instance's in front, so state keeps its hierarchical name.

import { copyNode } from '../lgraph/copy-node.js';
import type { Graph, Instance, Instruction, Node, NodeId, TaskCall } from '../lgraph/graph.js';
import { renumber } from '../lgraph/renumber.js';
import { joinPath } from '../lgraph/traverse.js';
import { errorAt } from '../support/diagnostics.js';
import { checkHeap } from '../support/heap.js';
import { LIMITS } from '../support/limits.js';

/** The instance's graph as a part of its parent. */
function scoped(graph: Graph, { name, order }: Instance): Graph {
  const named = <T extends { readonly name: string }>(item: T): T => ({
    ...item,
    name: joinPath(name, item.name),
  });
  const ordered = <T extends { readonly order: readonly number[] }>(item: T): T => ({
    ...item,
    order: [...order, ...item.order],
  });
  const called = <T extends { readonly call: TaskCall }>(item: T): T => ({
    ...item,
    call: { ...item.call, scope: joinPath(name, item.call.scope) },
  });
  const inScope = (step: Instruction): Instruction => (step.kind === 'call' ? called(step) : step);
  return {
    ...graph,
    storage: graph.storage.map((item) => ({
      ...named(item),
      cycle: item.cycle?.map((net) => joinPath(name, net)),
    })),
    effects: graph.effects.map((effect) => ordered(called(effect))),
    processes: graph.processes.map((process) => ordered({ ...process, code: process.code.map(inScope) })),
    instances: graph.instances.map((instance) => ordered(named(instance))),
    signals: graph.signals.map(named),
  };
}

type Chosen = (instance: Instance, index: number) => boolean;

/** The heap is checked each time that the graph has grown by this many nodes. */
const NODES_PER_HEAP_CHECK = 16_384;

/** Inlines the chosen instances and, of those in them at any depth, the ones that `chosenBelow` picks. */
export function inline(graph: Graph, chosen: Chosen, chosenBelow: Chosen = () => false): Graph {
  const inlined = graph.instances.map(chosen);
  if (!inlined.includes(true)) return graph;
  const nodes: Node[] = [...graph.nodes];
  const parts: Graph[] = [];
  const counts = { storage: 0, processes: 0, instances: 0 };

  /** Its nodes are the last so far, from `firstNode` on. */
  const addPart = (part: Graph, firstNode: NodeId, isInlined: readonly boolean[]): void => {
    const endNode = nodes.length;
    const kept = part.instances.filter((_, index) => !isInlined[index]);
    let nextKept = counts.instances;
    parts.push({ ...part, instances: kept });
    counts.storage += part.storage.length;
    counts.processes += part.processes.length;
    counts.instances += kept.length;
    const fates = part.instances.map((instance, index) => (isInlined[index] ? copy(instance) : nextKept++));
    for (let id = firstNode; id < endNode; id++) {
      const node = nodes[id];
      if (node.op !== 'output') continue;
      const fate = fates[node.instance];
      nodes[id] = typeof fate === 'number' ? { ...node, instance: fate } : wire(node, fate[node.port]);
    }
  };

  /** Gives the nodes of its outputs. */
  const copy = (instance: Instance): readonly NodeId[] => {
    const first = { ...counts, node: nodes.length };
    if (first.node + instance.graph.nodes.length > LIMITS.nodes) {
      throw errorAt(
        instance.loc,
        `with this instance inlined, '${graph.name}' has over ${LIMITS.nodes} operations`,
      );
    }
    const shifted = (id: NodeId): NodeId => id + first.node;
    for (const node of instance.graph.nodes) {
      const args = node.args.map(shifted);
      if (node.op === 'input') nodes.push(wire(node, instance.inputs[node.port]));
      else if (node.op === 'read') nodes.push({ ...node, args, storage: node.storage + first.storage });
      else nodes.push(args.length === 0 ? node : copyNode(node, args, node.loc));
      if (nodes.length % NODES_PER_HEAP_CHECK === 0) checkHeap(instance.loc);
    }
    const part = renumber(instance.graph, {
      node: shifted,
      storage: (id) => id + first.storage,
      process: (index) => index + first.processes,
    });
    addPart(scoped(part, instance), first.node, part.instances.map(chosenBelow));
    return part.outputs.map(({ node }) => node);
  };

  addPart(graph, 0, inlined);
  return {
    ...graph,
    nodes,
    storage: parts.flatMap((part) => part.storage),
    stores: parts.flatMap((part) => part.stores),
    effects: parts.flatMap((part) => part.effects),
    processes: parts.flatMap((part) => part.processes),
    instances: parts.flatMap((part) => part.instances),
    signals: parts.flatMap((part) => part.signals),
  };
}

function wire({ width, loc }: Node, driver: NodeId): Node {
  return { op: 'wire', width, args: [driver], loc };
}

/** A graph with no instances left. */
export function flatten(graph: Graph): Graph {
  const all = (): boolean => true;
  return inline(graph, all, all);
}
