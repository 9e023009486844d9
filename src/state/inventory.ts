// What a build's state consists of, by name. It is worked out once for each build that is saved or restored.

import type { SavedDesign } from '../../runtime/snapshot.js';
import { ThreadPlaces } from '../../runtime/thread-places.js';
import type { Build } from '../api/build.js';
import type { Recipe } from '../api/recipe.js';
import { arrangementOf, type Arrangement } from './inventory/arrangement.js';
import { processesOf, type KnownProcess } from './inventory/processes.js';
import { hashOf } from './shape.js';

interface Inventory {
  readonly design: Omit<SavedDesign, 'processes'> & { readonly processes: readonly KnownProcess[] };
  readonly arrangement: Arrangement;
  readonly places: ThreadPlaces;
}

const inventories = new WeakMap<Build, Inventory>();

export function inventoryOf(recipe: Recipe, build: Build): Inventory {
  let inventory = inventories.get(build);
  if (inventory) return inventory;
  const { design: source, closed } = recipe;
  const { model } = build.machine;
  const arrangement = arrangementOf(recipe, model.layout);
  const { cells, absent, version, links, signature } = arrangement;
  const design: Inventory['design'] = {
    top: source.top.name,
    hash: hashOf(closed),
    version,
    arrangement: signature,
    timescale: source.timescale,
    cells,
    absent,
    processes: processesOf(closed),
    links,
  };
  const places = new ThreadPlaces(model, cells);
  const isAligned = places.processes.every(
    ({ program }, number) => model.programs[program].where === design.processes[number]?.where,
  );
  if (!isAligned || places.processes.length !== design.processes.length)
    throw new Error('a pass has added, dropped or reordered a process');
  inventories.set(build, (inventory = { design, arrangement, places }));
  return inventory;
}
