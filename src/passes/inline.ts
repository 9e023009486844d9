// Replaces instances by their contents. Names get the instance's in front, so state keeps its hierarchical name.

import type { Graph, Instance, Instruction, Node, NodeId, TaskCall } from '../lgraph/graph.js';
import { renumber } from '../lgraph/renumber.js';
import { joinPath } from '../lgraph/traverse.js';
import { errorAt } from '../support/diagnostics.js';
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

/** Inlines the chosen instances, by one level. */
export function inline(graph: Graph, chosen: (instance: Instance, index: number) => boolean): Graph {
  const inlined = graph.instances.map(chosen);
  if (!inlined.includes(true)) return graph;
  const kept = graph.instances.filter((_, index) => !inlined[index]);
  const nodes: Node[] = [...graph.nodes];
  const parts: Graph[] = [{ ...graph, instances: kept }];
  const counts = { storage: graph.storage.length, processes: graph.processes.length, instances: kept.length };

  const copy = (instance: Instance): readonly NodeId[] => {
    const first = { ...counts, node: nodes.length };
    if (first.node + instance.graph.nodes.length > LIMITS.nodes) {
      throw errorAt(
        instance.loc,
        `with this instance inlined, '${graph.name}' has over ${LIMITS.nodes} operations`,
      );
    }
    for (const node of instance.graph.nodes) {
      const args = node.args.map((arg) => arg + first.node);
      if (node.op === 'input') nodes.push(wire(node, instance.inputs[node.port]));
      else if (node.op === 'read') nodes.push({ ...node, args, storage: node.storage + first.storage });
      else if (node.op === 'output') nodes.push({ ...node, instance: node.instance + first.instances });
      else nodes.push({ ...node, args });
    }
    const part = renumber(instance.graph, {
      node: (id) => id + first.node,
      storage: (id) => id + first.storage,
      process: (index) => index + first.processes,
    });
    parts.push(scoped(part, instance));
    counts.storage += part.storage.length;
    counts.processes += part.processes.length;
    counts.instances += part.instances.length;
    return part.outputs.map(({ node }) => node);
  };

  let keptCount = 0;
  const fates = graph.instances.map((instance, index) => (inlined[index] ? copy(instance) : keptCount++));
  graph.nodes.forEach((node, id) => {
    if (node.op !== 'output') return;
    const fate = fates[node.instance];
    nodes[id] = typeof fate === 'number' ? { ...node, instance: fate } : wire(node, fate[node.port]);
  });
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
  while (graph.instances.length > 0) graph = inline(graph, () => true);
  return graph;
}
