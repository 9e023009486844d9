// Tells the graphs whose next step follows from their inputs, registers and memories alone from those that are not so.

import { runsStraightThrough } from './dependencies.js';
import type { Graph } from './graph.js';
import { referencesOf } from './renumber.js';
import { backward } from './traverse.js';

/** Whether a graph, its instances aside, has a latch, a process that goes on, or logic that depends on the time. */
export function isRestless(graph: Graph): boolean {
  if (graph.storage.some(({ kind }) => kind === 'latch')) return true;
  if (graph.processes.some((process) => process.start !== 'final' && !runsStraightThrough(process)))
    return true;
  if (!graph.nodes.some(({ op }) => op === 'time')) return false;
  // The time may be printed, but must decide nothing.
  const effects = graph.effects.map((effect) => ({ ...effect, call: { ...effect.call, args: [] } }));
  const deciding = referencesOf({ ...graph, effects, processes: [], signals: [] }).nodes;
  return backward(graph, deciding).some((id) => graph.nodes[id].op === 'time');
}
