// The part of a design that has a formula: flat, with its loops cut, and with no process that goes on past time 0.

import type { Graph, NodeId, Process, StorageId } from '../lgraph/graph.js';
import { EMPTY_GRAPH, referencesOf } from '../lgraph/renumber.js';
import { flatten } from '../passes/inline.js';
import { resolveLoops } from '../passes/loops.js';
import { errorAt } from '../support/diagnostics.js';

/** What some nodes depend on, over any number of cycles. */
export interface Influence {
  readonly nodes: ReadonlySet<NodeId>;
  readonly storage: ReadonlySet<StorageId>;
}

export function influenceOn(
  graph: Graph,
  roots: Iterable<NodeId>,
  rootStorage: Iterable<StorageId> = [],
): Influence {
  const writers = graph.storage.map(({ driver }): NodeId[] => (driver === undefined ? [] : [driver]));
  for (const store of graph.stores)
    writers[store.storage].push(...referencesOf({ ...EMPTY_GRAPH, stores: [store] }).nodes);
  const nodes = new Set(roots);
  const storage = new Set<StorageId>();
  const keep = (id: StorageId): void => {
    if (!storage.has(id)) for (const writer of writers[id]) nodes.add(writer);
    storage.add(id);
  };
  for (const id of rootStorage) keep(id);
  for (const id of nodes) {
    const node = graph.nodes[id];
    for (const arg of node.args) nodes.add(arg);
    if (node.op === 'read') keep(node.storage);
  }
  return { nodes, storage };
}

/** Such a process only gives state its first values, which the simulator works out. */
export function endsAtTimeZero({ start, code }: Process): boolean {
  const isPrompt = code.every(
    (step) =>
      ['write', 'jump', 'call'].includes(step.kind) || (step.kind === 'defer' && step.delay === undefined),
  );
  return isPrompt && (start === 'setup' || start === 'initial');
}

/** The graph has no fluid parts. Processes are all still there. */
export function flatCircuit(top: Graph): Graph {
  return resolveLoops(flatten(top));
}

/** Refuses a flat graph if something with no formula has an influence. */
export function checkInfluence(graph: Graph, { nodes, storage }: Influence): void {
  for (const process of graph.processes) {
    if (process.start === 'final' || endsAtTimeZero(process)) continue;
    const written = referencesOf({ ...EMPTY_GRAPH, processes: [process] }).storage.filter((id) =>
      storage.has(id),
    );
    if (written.length === 0) continue;
    throw errorAt(
      process.loc,
      `this block has no formula, as it runs as a process, and it writes '${graph.storage[written[0]].name}'. ` +
        'A delay, a wait, a system function or a loop with no fixed bound makes a process, and so does a value ' +
        "that is assigned with '=' and passes to another block, as that of a function that is not automatic can",
    );
  }
  for (const id of nodes) {
    const { op, loc } = graph.nodes[id];
    if (op === 'time') throw errorAt(loc, 'logic that depends on the time has no formula');
  }
}

/** What is left for the simulator to run beside a formula: nothing prints, finishes or waits after time 0. */
export function quieted(graph: Graph): Graph {
  return { ...graph, effects: [], processes: graph.processes.filter(endsAtTimeZero) };
}
