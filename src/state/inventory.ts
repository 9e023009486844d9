// What a build's state consists of, by name. It is worked out once for each build that is saved or restored.

import type { CellShape, SavedCell, SavedDesign, SavedLink } from '../../runtime/snapshot.js';
import { placementsOf, splitsOf, type Layout, type Placement } from '../../runtime/state.js';
import { ThreadPlaces } from '../../runtime/thread-places.js';
import type { Build } from '../api/build.js';
import type { Recipe } from '../api/recipe.js';
import type { Design } from '../lgraph/graph.js';
import { routesIn } from '../lgraph/links.js';
import { instancesOf, joinPath } from '../lgraph/traverse.js';
import { processesOf } from './processes.js';
import { hashOf, shapesIn, versionOf } from './shape.js';

export interface Inventory {
  readonly design: SavedDesign;
  readonly places: ThreadPlaces;
}

const inventories = new WeakMap<Build, Inventory>();

function cellsOf({ design, closed: top }: Recipe, root: Layout): Pick<SavedDesign, 'cells' | 'absent'> {
  const stages = new Map([...placementsOf(root)].map((place) => [place.prefix, place]));
  const inputs = new Set(design.top.inputs.map(({ name }) => name));
  const cells = new Map<string, SavedCell>();
  const absent = new Map<string, CellShape>();
  for (const { path, graph } of instancesOf(top)) {
    const prefix = path ? `${path}.` : '';
    const around = ['', ...[...splitsOf(prefix)].map(([scope]) => `${scope}.`)];
    const stage = stages.get(around.findLast((scope) => stages.has(scope)) ?? '') as Placement;
    const inner = prefix.slice(stage.prefix.length);
    for (const [name, shape] of shapesIn(graph)) {
      const cell = stage.layout.cells.get(inner + name);
      const { width, depth, type, dimensions } = shape;
      const role = path === '' && inputs.has(name) ? 'input' : shape.role;
      if (cell)
        cells.set(prefix + name, { width, depth, type, dimensions, role, offset: stage.base + cell.offset });
      else absent.set(prefix + name, shape);
    }
  }
  return { cells, absent };
}

function linksOf({ top }: Design): SavedLink[] {
  return routesIn(top).map(({ writer, reader }) => ({
    writer: joinPath(writer.path, writer.port.name),
    reader: joinPath(reader.path, reader.port.name),
  }));
}

export function inventoryOf(recipe: Recipe, build: Build): Inventory {
  let inventory = inventories.get(build);
  if (inventory) return inventory;
  const { design: source, closed } = recipe;
  const { model } = build.machine;
  const { cells, absent } = cellsOf(recipe, model.layout);
  const design: SavedDesign = {
    top: source.top.name,
    hash: hashOf(closed),
    version: versionOf(cells, absent),
    timescale: source.timescale,
    cells,
    absent,
    processes: processesOf(closed),
    links: linksOf(source),
  };
  const places = new ThreadPlaces(model, cells);
  const isAligned = places.processes.every(
    ({ program }, number) => model.programs[program].where === design.processes[number]?.where,
  );
  if (!isAligned || places.processes.length !== design.processes.length)
    throw new Error('a pass has added, dropped or reordered a process');
  inventories.set(build, (inventory = { design, places }));
  return inventory;
}
