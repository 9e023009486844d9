// Walks over graphs. All are iterative: real netlists are deeper than the call stack.

import { NumberSet } from '../support/number-set.js';
import type { Graph, NodeId } from './graph.js';

/** What comes directly before, or after, a node. */
export type Edges = (id: NodeId) => readonly NodeId[];

/** Each node reached from the roots, once, and after all that it reaches unless a cycle prevents that. */
export function postOrder(roots: Iterable<NodeId>, edges: Edges): NodeId[] {
  const order: NodeId[] = [];
  const seen = new NumberSet();
  const stack: { id: NodeId; edges: readonly NodeId[]; next: number }[] = [];
  const enter = (id: NodeId): void => {
    if (seen.add(id)) stack.push({ id, edges: edges(id), next: 0 });
  };
  for (const root of roots) {
    enter(root);
    while (stack.length > 0) {
      const top = stack[stack.length - 1];
      if (top.next < top.edges.length) enter(top.edges[top.next++]);
      else {
        order.push(top.id);
        stack.pop();
      }
    }
  }
  return order;
}

/** The roots and all that they depend on without passing state or an instance, operands first. */
export function backward(graph: Pick<Graph, 'nodes'>, roots: Iterable<NodeId>): NodeId[] {
  return postOrder(roots, (id) => graph.nodes[id].args);
}

/** The roots and all that depends on them without passing state or an instance, operands first. */
export function forward(graph: Pick<Graph, 'nodes'>, roots: Iterable<NodeId>): NodeId[] {
  const users = graph.nodes.map((): NodeId[] => []);
  graph.nodes.forEach((node, id) => node.args.forEach((arg) => users[arg].push(id)));
  return postOrder(roots, (id) => users[id]).reverse();
}

/** Each graph of a hierarchy once, and after those that it instantiates. */
export function graphsOf(top: Graph): Graph[] {
  const graphs = new Set<Graph>();
  // The depth of instances is limited, so this one walk may recurse.
  const visit = (graph: Graph): void => {
    if (graphs.has(graph)) return;
    for (const instance of graph.instances) visit(instance.graph);
    graphs.add(graph);
  };
  visit(top);
  return [...graphs];
}

/** Joins hierarchical names, either of which may be empty. */
export function joinPath(parent: string, child: string): string {
  return parent && child ? `${parent}.${child}` : parent || child;
}

/** The top and every instance below it, parents first. The top's path is empty. */
export function* instancesOf(top: Graph): Generator<{ readonly path: string; readonly graph: Graph }> {
  const stack = [{ path: '', graph: top }];
  for (let place = stack.pop(); place; place = stack.pop()) {
    yield place;
    for (const { name, graph } of place.graph.instances.toReversed()) {
      stack.push({ path: joinPath(place.path, name), graph });
    }
  }
}
