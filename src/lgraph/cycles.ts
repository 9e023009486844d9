// Cycles in a directed graph. Nothing here knows of hardware.

import { NumberSet } from '../support/number-set.js';
import { postOrder, type Edges } from './traverse.js';

/** The strongly connected components that hold a cycle, among the vertices reached from the roots (Kosaraju). */
export function cyclicComponents(roots: Iterable<number>, edges: Edges): Set<number>[] {
  const order = postOrder(roots, edges);
  const earlier = new NumberSet();
  const acyclic = order.every(
    (vertex) => edges(vertex).every((next) => earlier.has(next)) && earlier.add(vertex),
  );
  if (acyclic) return [];

  const reversed = new Map(order.map((vertex): [number, number[]] => [vertex, []]));
  for (const vertex of order) for (const next of edges(vertex)) reversed.get(next)?.push(vertex);
  const components: Set<number>[] = [];
  const done = new NumberSet();
  for (const start of order.reverse()) {
    if (done.has(start)) continue;
    const component = new Set([start]);
    for (const vertex of component) {
      done.add(vertex);
      for (const next of reversed.get(vertex) ?? []) if (!done.has(next)) component.add(next);
    }
    if (component.size > 1 || edges(start).includes(start)) components.push(component);
  }
  return components;
}

/** A shortest cycle through a vertex of a component, against the direction of the edges. */
export function cycleThrough(start: number, component: ReadonlySet<number>, edges: Edges): number[] {
  const cameFrom = new Map<number, number>();
  const queue = [start];
  for (const vertex of queue) {
    if (cameFrom.has(start)) break;
    for (const next of edges(vertex)) {
      if (!component.has(next) || cameFrom.has(next)) continue;
      cameFrom.set(next, vertex);
      queue.push(next);
    }
  }
  const cycle = [start];
  for (let at = cameFrom.get(start); at !== undefined && at !== start; at = cameFrom.get(at)) cycle.push(at);
  return cycle;
}
