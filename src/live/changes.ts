// Which modules differ between two compilations of a design.

import type { Design, Graph } from '../lgraph/graph.js';
import { areAlike } from '../support/likeness.js';

/**
 * The names of the modules whose own contents differ, at any instance, and of those that are new there. A module
 * above a changed one is not named for that. None means that the two behave alike.
 */
export function changedModules(before: Design, after: Design): string[] {
  const changed = new Set<string>();
  if (!areAlike(before.timescale, after.timescale)) changed.add(after.top.name);
  const met = new Map<Graph, Set<Graph | undefined>>();
  const stack: [Graph | undefined, Graph][] = [[before.top, after.top]];
  for (let pair = stack.pop(); pair; pair = stack.pop()) {
    const [old, graph] = pair;
    const partners = met.get(graph) ?? new Set();
    if (old === graph || partners.has(old)) continue;
    met.set(graph, partners.add(old));
    if (!areAlike(old, graph, 'graph')) changed.add(graph.name);
    const children = new Map(old?.instances.map((instance) => [instance.name, instance.graph]));
    for (const instance of graph.instances) stack.push([children.get(instance.name), instance.graph]);
  }
  return [...changed].map((name) => name || '$root').sort();
}
