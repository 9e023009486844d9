// Applies a transform to the pipes that a user names, and keeps sharing all else.

import type { Graph } from '../../../lgraph/graph.js';
import { graphsOf, instancesOf, joinPath } from '../../../lgraph/traverse.js';
import { errorAt, suggestion } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';

/** In a pattern, `*` stands for any part of one name. */
function matches(pattern: string, path: string): boolean {
  const [parts, names] = [pattern.split('.'), path.split('.')];
  return (
    parts.length === names.length &&
    parts.every((part, index) => {
      const [first, ...rest] = part.split('*');
      const name = names[index];
      const last = rest.pop();
      if (last === undefined) return name === first;
      let at = first.length;
      for (const piece of rest) at = (name.indexOf(piece, at) + 1 || Infinity) - 1 + piece.length;
      return name.startsWith(first) && name.endsWith(last) && at <= name.length - last.length;
    })
  );
}

/**
 * `scope` is the path of a pipe, with `*` as a wildcard; or else the name of a module, for all its instances; or
 * empty, for the outermost pipes. Each pipe's module is transformed once.
 */
export function inScope(top: Graph, scope: string, transform: (pipe: Graph) => Graph, loc?: Location): Graph {
  const all = [...instancesOf(top)];
  const local = scope.startsWith(`${top.name}.`) ? scope.slice(top.name.length + 1) : scope;
  const choices = [
    all.filter(({ path }) => scope !== '' && path !== '' && (matches(scope, path) || matches(local, path))),
    all.filter(({ graph }) => (scope === '' ? graph.fluid?.kind === 'pipe' : graph.name === scope)),
  ];
  const found = choices.find(({ length }) => length > 0) ?? [];
  const chosen = new Set(found.filter(({ graph }) => graph.fluid?.kind === 'pipe').map(({ path }) => path));
  if (chosen.size === 0) {
    if (scope === '') throw errorAt(loc, 'the design has no pipe to transform');
    if (found.length > 0) throw errorAt(loc, `'${scope}' is not a pipe, so it has no links to transform`);
    const pipes = all.filter(({ graph }) => graph.fluid?.kind === 'pipe');
    const names = new Set(pipes.flatMap(({ path, graph }) => [path, graph.name]));
    throw errorAt(loc, `the design has no instance or module '${scope}'${suggestion(scope, names)}`);
  }

  const ids = new Map(graphsOf(top).map((graph, id) => [graph, id]));
  const results = new Map<string, Graph>();
  // The depth of instances is limited, so this may recurse.
  const visit = (graph: Graph, path: string): Graph => {
    const isChosen = chosen.has(path);
    const children = isChosen
      ? []
      : graph.instances.map((child) => visit(child.graph, joinPath(path, child.name)));
    if (!isChosen && children.every((child, index) => child === graph.instances[index].graph)) return graph;
    const key = [graph, ...children].map((part) => ids.get(part)).join();
    const instances = graph.instances.map((instance, index) => ({ ...instance, graph: children[index] }));
    const result = results.get(key) ?? (isChosen ? transform(graph) : { ...graph, instances });
    results.set(key, result);
    if (!ids.has(result)) ids.set(result, ids.size);
    return result;
  };
  return visit(top, '');
}
