// Puts another module in the place of one instance, and leaves the module's other instances as they are.

import type { Graph, Instance } from '../lgraph/graph.js';
import { instancesOf } from '../lgraph/traverse.js';
import { errorAt, suggestion } from '../support/diagnostics.js';
import { areAlike } from '../support/likeness.js';

/** The instances from the top down to the one named, with or without the top's name in front. */
export function instancesOn(top: Graph, path: string): Instance[] {
  for (let rest of [path, path.startsWith(`${top.name}.`) ? path.slice(top.name.length + 1) : '']) {
    const chain: Instance[] = [];
    for (let graph = top; rest !== '';) {
      const next = graph.instances.find(({ name }) => `${rest}.`.startsWith(`${name}.`));
      if (!next) break;
      chain.push(next);
      [graph, rest] = [next.graph, rest.slice(next.name.length + 1)];
    }
    if (rest === '' && chain.length > 0) return chain;
  }
  const hint = suggestion(path, [...instancesOf(top)].map((place) => place.path).filter(Boolean));
  throw errorAt(
    undefined,
    `there is no instance '${path}' to swap${hint || '; one that a hierarchical name, an inout or an interface passes through is part of its parent'}`,
  );
}

function portsOf({ inputs, outputs, fluid }: Graph): string[] {
  const list = (kind: string, ports: readonly { name: string; width?: number }[] = []): string[] =>
    ports.map(({ name, width }) => `${kind} '${name}'${width === undefined ? '' : ` of width ${width}`}`);
  return [
    ...list('input', inputs),
    ...list('output', outputs),
    ...list('fluid input', fluid?.inputs),
    ...list('fluid output', fluid?.outputs),
  ];
}

/** The top, with the instance at `path` as it is in `donor`. Each graph above it is copied. */
export function graft(top: Graph, donor: Graph, path: string): Graph {
  const chain = instancesOn(top, path);
  const old = chain[chain.length - 1].graph;
  let graph = instancesOn(donor, path)
    .map((instance) => instance.graph)
    .at(-1) as Graph;
  const [wanted, offered] = [old, graph].map(portsOf);
  if (!areAlike(wanted, offered)) {
    const at = [...wanted, undefined].findIndex((port, at) => port !== offered[at]);
    throw errorAt(
      graph.loc,
      `to stand in for '${path}', '${graph.name}' needs the same ports in the same order, but has ${offered[at] ?? 'nothing'} where '${old.name}' has ${wanted[at] ?? 'nothing'}`,
    );
  }
  for (let level = chain.length - 1; level >= 0; level--) {
    const [parent, child] = [chain[level - 1]?.graph ?? top, graph];
    const instances = parent.instances.map((each) =>
      each === chain[level] ? { ...each, graph: child } : each,
    );
    graph = { ...parent, instances };
  }
  return graph;
}
