// The part of a design that has a formula: flat, with its loops cut, and with no process that goes on past time 0.

import type { Graph, NodeId, Process, StorageId } from '../lgraph/graph.js';
import { EMPTY_GRAPH, referencesOf } from '../lgraph/renumber.js';
import { flatten } from '../passes/inline.js';
import { resolveLoops } from '../passes/loops.js';
import { errorAt } from '../support/diagnostics.js';
import { withDistinctNames } from './names.js';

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

/** The graph has no fluid parts. Processes are all still there, and each name is that of one storage. */
export function flatCircuit(top: Graph): Graph {
  const flat = resolveLoops(flatten(top));
  return { ...flat, storage: withDistinctNames(flat.storage) };
}

/** The name of some storage with an influence that a process writes. */
export function writtenBy(graph: Graph, process: Process, { storage }: Influence): string | undefined {
  const written = referencesOf({ ...EMPTY_GRAPH, processes: [process] }).storage.find((id) =>
    storage.has(id),
  );
  return written === undefined ? undefined : graph.storage[written].name;
}

/** Refuses a flat graph if something with no formula has an influence. */
export function checkInfluence(graph: Graph, influence: Influence): void {
  for (const process of graph.processes) {
    if (process.start === 'final' || endsAtTimeZero(process)) continue;
    const written = writtenBy(graph, process, influence);
    if (written === undefined) continue;
    throw errorAt(
      process.loc,
      `this block has no formula, as it runs as a process, and it writes '${written}'. ` +
        'A delay, a wait, a system function or a loop with no fixed bound makes a process, and so does a value ' +
        "that is assigned with '=' and passes to another block, as that of a function that is not automatic can",
    );
  }
  for (const id of influence.nodes) {
    const { op, loc } = graph.nodes[id];
    if (op === 'time') throw errorAt(loc, 'logic that depends on the time has no formula');
  }
}
