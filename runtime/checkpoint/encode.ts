// A snapshot as the body of a checkpoint file: only msgpack's plain types, and nothing of a build's layout.

import { filledRuns, wordBytes } from '../pages.js';
import type { CellShape, Snapshot } from '../snapshot.js';
import type { Branch, Entries, Key } from '../tasks/entries.js';
import type { TaskState } from '../tasks/state.js';
import { restride, storedBytes } from './words.js';

function hex(value: bigint): string {
  return value.toString(16);
}

function shape(name: string, { width, depth, type, role, dimensions }: CellShape): unknown[] {
  return [name, width, depth, type, role, dimensions.map(({ left, right }) => [left, right])];
}

function key(value: Key | undefined): unknown {
  return typeof value === 'bigint' ? [hex(value)] : value;
}

/** Arrays share parts of their trees, so each branch is listed once, after those below it. */
function heap({ strings, collections, lastHandle, heapBudget }: TaskState): object {
  const branches: unknown[] = [];
  const numbers = new Map<Branch, number>();
  const numberOf = (tree: Entries): number => {
    if (!tree) return 0;
    const { left, right, entry } = tree;
    if (!numbers.has(tree))
      numbers.set(tree, branches.push([numberOf(left), numberOf(right), hex(entry.value), key(entry.key)]));
    return numbers.get(tree) as number;
  };
  const arrays = [...collections].map(([handle, { entries, fallback }]) => [
    handle,
    numberOf(entries),
    fallback === undefined ? null : hex(fallback),
  ]);
  return { strings: [...strings], branches, arrays, lastHandle, budget: heapBudget };
}

export function encodeBody(snapshot: Snapshot): object {
  const { design, pages, schedule, tasks, dump } = snapshot;
  const { top, hash, version, timescale } = design;
  const { started, time, cycle, finished, failures, seed, plusargs, busyDevices } = snapshot;
  const values = (map: ReadonlyMap<string, bigint>): unknown[] =>
    [...map].map(([name, value]) => [name, hex(value)]);
  return {
    ...{ top, hash, version, timescale: [timescale.unit, timescale.precision] },
    ...{ started, time, cycle, finished, failures, seed, plusargs },
    cells: [...design.cells].map(([name, cell]) => [
      ...shape(name, cell),
      Array.from(filledRuns(pages, cell), ([first, bytes]) => [
        first,
        restride(bytes, wordBytes(cell), storedBytes(cell.width)),
      ]),
    ]),
    absent: [...design.absent].map(([name, cell]) => shape(name, cell)),
    links: design.links.map(({ writer, reader }) => [writer, reader]),
    loops: values(snapshot.loops),
    pokes: values(snapshot.pokes),
    processes: design.processes.map(({ scope, start, where, hash, pauses, locals }) => [
      ...[scope, start, where, hash],
      pauses.map(({ kind, hash, lead }) => [kind, hash, lead]),
      locals,
    ]),
    threads: schedule.threads.map(({ process, at, parent, joining }) => [
      ...[process, at],
      parent && [parent.thread, parent.at],
      joining && [joining.threads, joining.left],
    ]),
    waiting: schedule.waiting.map(({ thread, times }) => [thread, times]),
    events: schedule.events.map((event) => [
      event.time,
      'thread' in event
        ? event.thread
        : event.writes.map(({ cell, word, value, mask }) => [cell, word, hex(value), hex(mask)]),
    ]),
    random: [tasks.randomSeed, tasks.urandomSeed],
    timeFormat: [
      tasks.timeFormat.unit,
      tasks.timeFormat.precision,
      tasks.timeFormat.suffix,
      tasks.timeFormat.width,
    ],
    heap: heap(tasks),
    files: [...tasks.files].map(([descriptor, { path, mode, position, size, pushedBack, ended }]) => [
      descriptor,
      path,
      mode,
      position,
      size,
      pushedBack,
      ended,
    ]),
    fileError: [tasks.fileError.code, tasks.fileError.text],
    dump: [dump.path, dump.chosen, dump.beganAt, dump.on, dump.limit],
    testbench: [...snapshot.testbench],
    busyDevices,
  };
}
