// The first values of state that an edit has added. Where code gives them, that code is run in a scratch session.

import { pagesOf } from '../../../runtime/pages.js';
import type { SavedCell, SavedDesign, Snapshot } from '../../../runtime/snapshot.js';
import type { Block } from '../../../runtime/state.js';
import type { TaskState } from '../../../runtime/tasks/state.js';
import type { Recipe } from '../../api/recipe.js';
import { Session } from '../../api/session.js';
import type { Graph } from '../../lgraph/graph.js';
import { graphsOf, instancesOf, joinPath } from '../../lgraph/traverse.js';
import { SluiceError } from '../../support/diagnostics.js';
import { inventoryOf } from '../inventory.js';
import { writesOf } from '../inventory/processes.js';
import { shapesIn } from '../shape.js';
import { copyCell } from './transfer.js';

interface Written {
  readonly atStart: ReadonlySet<string>;
  /** Hidden storage that only `setup` code writes, such as a string's constant. It is a part of the design's text. */
  readonly constants: readonly string[];
}

const written = new WeakMap<Graph, Written>();

function writtenIn(graph: Graph): Written {
  let found = written.get(graph);
  if (found) return found;
  const by = (isChosen: (start: string) => boolean): string[] =>
    graph.processes.filter(({ start }) => isChosen(start)).flatMap((process) => writesOf(graph, process));
  const later = new Set([
    ...by((start) => start !== 'setup'),
    ...graph.stores.map(({ storage }) => graph.storage[storage].name),
  ]);
  const setUp = by((start) => start === 'setup');
  const constants = setUp.filter((name) => !later.has(name) && shapesIn(graph).get(name)?.role === 'hidden');
  const atStart = new Set([...setUp, ...by((start) => start === 'initial')]);
  written.set(graph, (found = { atStart, constants }));
  return found;
}

export function hasConstants(top: Graph): boolean {
  return graphsOf(top).some((graph) => writtenIn(graph).constants.length > 0);
}

/**
 * Gives the cells without a source their values after time 0, and takes constants out of `sources`. Gives the
 * snapshot's task state, with the strings and arrays that those values need.
 */
export function giveFirstValues(
  { options, plusargs }: Session,
  recipe: Recipe,
  target: { readonly design: SavedDesign; readonly state: Block; readonly sources: Map<string, string> },
  { tasks }: Snapshot,
  note: (message: string) => void,
): TaskState {
  const names: string[] = [];
  for (const { path, graph } of instancesOf(recipe.closed)) {
    const { atStart, constants } = writtenIn(graph);
    for (const name of constants) target.sources.delete(joinPath(path, name));
    for (const name of atStart) {
      const full = joinPath(path, name);
      const role = target.design.cells.get(full)?.role;
      if (!target.sources.has(full) && (role === 'declared' || constants.includes(name))) names.push(full);
    }
  }
  if (names.length === 0) return tasks;

  const scratch = new Session(recipe, { ...options, plusargs, imports: undefined, isolated: true });
  scratch.silent = true;
  const fresh = scratch.tasks.save();
  const { strings, collections, lastHandle } = tasks;
  scratch.tasks.prepare(
    { ...fresh, tasks: { ...fresh.tasks, strings, collections, lastHandle, heapBudget: Infinity } },
    note,
  )();
  try {
    scratch.start();
  } catch (error) {
    if (!(error instanceof SluiceError)) throw error;
    note(`new state may lack its initial values, as time 0 could not be run alone: ${error.message}`);
  }
  const { cells } = inventoryOf(recipe, scratch.build).design;
  const pages = pagesOf(scratch.build.machine.state.bytes);
  for (const name of names)
    copyCell(pages, cells.get(name) as SavedCell, target.state, target.design.cells.get(name) as SavedCell);
  const heap = scratch.tasks.state;
  scratch.close(false);
  return { ...tasks, strings: heap.strings, collections: heap.collections, lastHandle: heap.lastHandle };
}
