// Where each named piece of a build's state lies. Most edits change only logic, so their builds share one of these,
// and state then passes between them as a block.

import type { CellShape, SavedCell, SavedDesign } from '../../../runtime/snapshot.js';
import { placementsOf, splitsOf, type Cell, type Layout, type Placement } from '../../../runtime/state.js';
import type { Recipe } from '../../api/recipe.js';
import type { Graph } from '../../lgraph/graph.js';
import { routesIn } from '../../lgraph/links.js';
import { graphsOf, instancesOf, joinPath } from '../../lgraph/traverse.js';
import { fingerprint } from './fingerprint.js';
import { shapesIn, versionOf } from '../shape.js';

export interface Arrangement extends Pick<SavedDesign, 'cells' | 'absent' | 'version' | 'links'> {
  readonly signature: string;
  /** The cells that let stages sleep. With their first values, every stage is awake. */
  readonly sleepers: readonly Cell[];
}

const MAX_REMEMBERED = 8;

const remembered = new Map<string, WeakRef<Arrangement>>();

/** It takes time for each module, and not for each instance. */
function hashHierarchy(top: Graph, own: (graph: Graph) => unknown): string {
  const hashes = new Map<Graph, string>();
  for (const graph of graphsOf(top))
    hashes.set(
      graph,
      fingerprint(
        own(graph),
        graph.instances.map((child) => [child.name, hashes.get(child.graph)]),
      ),
    );
  return hashes.get(top) as string;
}

function hashLayout(layout: Layout, hashes = new Map<Layout, string>()): string {
  let hash = hashes.get(layout);
  if (hash !== undefined) return hash;
  const cells = [...layout.cells].map(([name, { offset, width, depth }]) => [name, offset, width, depth]);
  const below = [...layout.instances].map(([name, child]) => [
    name,
    child.offset,
    hashLayout(child.layout, hashes),
  ]);
  hashes.set(layout, (hash = fingerprint(layout.limbs, cells, below)));
  return hash;
}

function wiringOf({ fluid }: Graph): unknown {
  return (
    fluid && [
      fluid.kind,
      fluid.links,
      [fluid.inputs, fluid.outputs].map((ports) => ports.map(({ name }) => name)),
    ]
  );
}

function arrange({ design, closed }: Recipe, root: Layout, signature: string): Arrangement {
  const stages = new Map([...placementsOf(root)].map((place) => [place.prefix, place]));
  const inputs = new Set(design.top.inputs.map(({ name }) => name));
  const cells = new Map<string, SavedCell>();
  const absent = new Map<string, CellShape>();
  const sleepers: Cell[] = [];
  for (const { path, graph } of instancesOf(closed)) {
    const prefix = path ? `${path}.` : '';
    const around = ['', ...[...splitsOf(prefix)].map(([scope]) => `${scope}.`)];
    const stage = stages.get(around.findLast((scope) => stages.has(scope)) ?? '') as Placement;
    const inner = prefix.slice(stage.prefix.length);
    for (const [name, shape] of shapesIn(graph)) {
      const cell = stage.layout.cells.get(inner + name);
      if (!cell) {
        absent.set(prefix + name, shape);
        continue;
      }
      const { width, depth, type, dimensions } = shape;
      const role = path === '' && inputs.has(name) ? 'input' : shape.role;
      const offset = stage.base + cell.offset;
      cells.set(prefix + name, { width, depth, type, dimensions, role, offset });
      if (role === 'sleep') sleepers.push({ offset, width, depth, init: cell.init });
    }
  }
  const links = routesIn(design.top).map(({ writer, reader }) => ({
    writer: joinPath(writer.path, writer.port.name),
    reader: joinPath(reader.path, reader.port.name),
  }));
  return { signature, cells, absent, version: versionOf(cells, absent), links, sleepers };
}

export function arrangementOf(recipe: Recipe, root: Layout): Arrangement {
  const { design, closed } = recipe;
  const signature = fingerprint(
    hashLayout(root),
    hashHierarchy(closed, (graph) => [...shapesIn(graph)]),
    hashHierarchy(design.top, wiringOf),
    design.top.inputs.map(({ name }) => name),
  );
  const arrangement = remembered.get(signature)?.deref() ?? arrange(recipe, root, signature);
  if (remembered.size >= MAX_REMEMBERED) remembered.clear();
  remembered.set(signature, new WeakRef(arrangement));
  return arrangement;
}
