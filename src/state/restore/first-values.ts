// The first values of state that an edit has added. Where code gives them, that code is run in a scratch session.

import { pagesOf } from '../../../runtime/pages.js';
import type { SavedCell, SavedDesign, Snapshot } from '../../../runtime/snapshot.js';
import type { Block } from '../../../runtime/state.js';
import type { TaskState } from '../../../runtime/tasks/state.js';
import { isPause } from '../../../runtime/thread-places.js';
import type { Recipe } from '../../api/recipe.js';
import { Session } from '../../api/session.js';
import type { Graph, Process } from '../../lgraph/graph.js';
import { graphsOf, instancesOf, joinPath } from '../../lgraph/traverse.js';
import { SluiceError } from '../../support/diagnostics.js';
import { inventoryOf } from '../inventory.js';
import { writesOf } from '../inventory/processes.js';
import { shapesIn } from '../shape.js';
import { isSameShape } from './correspondence.js';
import type { Note } from './notes.js';
import { copyCell } from './transfer.js';

interface Written {
  readonly atStart: ReadonlySet<string>;
  /** What is a part of the design's text: a string's literal, or the result of logic that waits for nothing. */
  readonly constants: ReadonlySet<string>;
}

const written = new WeakMap<Graph, Written>();

function writtenIn(graph: Graph): Written {
  let found = written.get(graph);
  if (found) return found;
  const by = (isChosen: (process: Process) => boolean): string[] =>
    graph.processes.filter(isChosen).flatMap((process) => writesOf(graph, process));
  const isFixed = ({ combinational, code }: Process): boolean =>
    combinational === true && !code.some(isPause);
  const later = new Set([
    ...by((process) => process.start !== 'setup' && !isFixed(process)),
    ...graph.stores.map(({ storage }) => graph.storage[storage].name),
  ]);
  const [setUp, fixed] = [by(({ start }) => start === 'setup'), by(isFixed)];
  const literals = setUp.filter((name) => shapesIn(graph).get(name)?.role === 'hidden');
  const constants = new Set([...literals, ...fixed].filter((name) => !later.has(name)));
  const atStart = new Set([...setUp, ...fixed, ...by(({ start }) => start === 'initial')]);
  written.set(graph, (found = { atStart, constants }));
  return found;
}

export function hasConstants(top: Graph): boolean {
  return graphsOf(top).some((graph) => writtenIn(graph).constants.size > 0);
}

/**
 * Gives constants, and the cells that have new words or no source, their values after time 0. Gives the names of the constants, and the
 * snapshot's task state with the strings and arrays that those values need.
 */
export function giveFirstValues(
  { options, plusargs }: Session,
  recipe: Recipe,
  target: {
    readonly design: SavedDesign;
    readonly state: Block;
    readonly sources: ReadonlyMap<string, string>;
  },
  { tasks, design: old }: Snapshot,
  note: Note,
): { tasks: TaskState; constants: ReadonlySet<string> } {
  const isCovered = (name: string): boolean => {
    const [from, to] = [old.cells.get(target.sources.get(name) ?? ''), target.design.cells.get(name)];
    return from !== undefined && to !== undefined && (to.depth === 1 || isSameShape(from, to));
  };
  const [created, constants] = [new Set<string>(), new Set<string>()];
  for (const { path, graph } of instancesOf(recipe.closed)) {
    const own = writtenIn(graph);
    for (const name of own.atStart) {
      const full = joinPath(path, name);
      const role = target.design.cells.get(full)?.role;
      if (role && own.constants.has(name)) constants.add(full);
      else if (role === 'declared' && !isCovered(full)) created.add(full);
    }
  }
  if (created.size + constants.size === 0) return { tasks, constants };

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
  for (const name of [...created, ...constants])
    copyCell(pages, cells.get(name) as SavedCell, target.state, target.design.cells.get(name) as SavedCell);
  const heap = scratch.tasks.state;
  scratch.close(false);
  const grown = { strings: heap.strings, collections: heap.collections, lastHandle: heap.lastHandle };
  return { tasks: { ...tasks, ...grown }, constants };
}
