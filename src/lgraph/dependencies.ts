// Combinational dependence across the hierarchy.

import type { Graph, NodeId, Process, Trigger } from './graph.js';
import { postOrder, type Edges } from './traverse.js';

const known = new WeakMap<Graph, readonly (readonly number[])[]>();

/** For each output of a graph without loops, the inputs that reach it without passing state, ascending. */
export function portDependencies(graph: Graph): readonly (readonly number[])[] {
  let ports = known.get(graph);
  if (ports) return ports;
  const edges = combinationalEdges(graph);
  const inputSets = new Map<NodeId, bigint>();
  const outputs = graph.outputs.map(({ node }) => node);
  for (const id of postOrder(outputs, edges)) {
    const node = graph.nodes[id];
    const own = node.op === 'input' ? 1n << BigInt(node.port) : 0n;
    inputSets.set(
      id,
      edges(id).reduce((set, arg) => set | (inputSets.get(arg) ?? 0n), own),
    );
  }
  ports = outputs.map((id) => {
    const digits = (inputSets.get(id) ?? 0n).toString(2);
    return [...digits.matchAll(/1/g)].map(({ index }) => digits.length - 1 - index).reverse();
  });
  known.set(graph, ports);
  return ports;
}

/** A node's operands; for an instance's output, the nodes at the inputs that reach it. */
export function combinationalEdges(graph: Graph): Edges {
  return (id) => {
    const node = graph.nodes[id];
    if (node.op !== 'output') return node.args;
    const instance = graph.instances[node.instance];
    return portDependencies(instance.graph)[node.port].map((port) => instance.inputs[port]);
  };
}

/** The triggers of a graph's own stores, effects and waits, with repeats. */
export function triggersOf(graph: Graph): Trigger[] {
  const waits = graph.processes.flatMap(({ code }) => code.filter((step) => step.kind === 'wait'));
  return [...graph.stores, ...graph.effects, ...waits].flatMap(({ triggers }) => triggers);
}

/** Whether a process is over once time 0 is: it never waits, forks or defers. */
export function runsStraightThrough({ start, code }: Process): boolean {
  const plain = code.every(({ kind }) => kind === 'write' || kind === 'jump' || kind === 'call');
  return plain && (start === 'setup' || start === 'initial');
}
