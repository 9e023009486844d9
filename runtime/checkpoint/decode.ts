// The body of a checkpoint file as a snapshot. Nothing in it is trusted: each value and each reference is checked.

import { copyIn, wordBytes } from '../pages.js';
import { fromPlain, toPlain, type PlainData } from '../plain-data.js';
import type {
  CellShape,
  Pages,
  SavedCell,
  SavedDesign,
  SavedEvent,
  SavedProcess,
  SavedThread,
  Schedule,
  Snapshot,
} from '../snapshot.js';
import { cellLimbs } from '../state.js';
import { sizeOf, type Entries, type Key } from '../tasks/entries.js';
import type { TaskState } from '../tasks/state.js';
import {
  big,
  bytes,
  count,
  fieldsOf,
  flag,
  integer,
  list,
  need,
  oneOf,
  optional,
  real,
  text,
  tuple,
  type Reader,
} from './readers.js';
import { restride, storedBytes } from './words.js';

type Fields = ReturnType<typeof fieldsOf>;

/** No design has more state or a longer array, and no balanced tree is higher. */
const MAX_LIMBS = 2 ** 28;
const MAX_WIDTH = 2 ** 24;
const MAX_ENTRIES = 2 ** 26;
const MAX_HEIGHT = 200;

const anyInteger = integer(-Number.MAX_SAFE_INTEGER);
const power = integer(-30, 30);
const handle = integer(0, 2 ** 32 - 1);
/** It goes into a transform history as it is. */
const oneWord: Reader<string> = (data) => {
  need(/^\w+$/.test(text(data)), 'one word');
  return text(data);
};
const values: Reader<Map<string, bigint>> = (data) => new Map(list(tuple(text, big))(data));

const shapeFields = tuple(
  text,
  integer(1, MAX_WIDTH),
  integer(1),
  oneOf('unsigned', 'signed', 'real', 'string'),
  oneOf('declared', 'input', 'link', 'sleep', 'hidden'),
  list(tuple(anyInteger, anyInteger)),
  optional(list(tuple(count, bytes))),
);

function shapeOf(data: unknown): { name: string; shape: CellShape; runs: [number, Uint8Array][] } {
  const [name, width, depth, type, role, bounds, runs = []] = shapeFields(data);
  const words = bounds.reduce((product, [left, right]) => product * (Math.abs(left - right) + 1), 1);
  need(bounds.length === 0 || words === depth, `dimensions that give '${name}' its ${depth} words`);
  const dimensions = bounds.map(([left, right]) => ({ left, right }));
  return { name, shape: { width, depth, type, dimensions, role }, runs };
}

function cellsOf(data: unknown): { cells: Map<string, SavedCell>; pages: Pages } {
  const cells = new Map<string, SavedCell>();
  const pages: (Uint8Array | undefined)[] = [];
  let offset = 0;
  for (const { name, shape, runs } of list(shapeOf)(data)) {
    need(offset + cellLimbs(shape) <= MAX_LIMBS, 'no more state than a design can have');
    need(!cells.has(name), `one cell named '${name}'`);
    cells.set(name, { ...shape, offset });
    const size = storedBytes(shape.width);
    const spare = 0xff00 >> (8 * size - shape.width);
    for (const [first, run] of runs) {
      need(run.length % size === 0 && first + run.length / size <= shape.depth, `words that '${name}' has`);
      let excess = 0;
      for (let top = size - 1; top < run.length && shape.width % 8 !== 0; top += size)
        excess |= run[top] & spare;
      need(excess === 0, `values that fit in '${name}'`);
      copyIn(pages, 4 * offset + first * wordBytes(shape), restride(run, size, wordBytes(shape)));
    }
    offset += cellLimbs(shape);
  }
  return { cells, pages };
}

function processOf(data: unknown): SavedProcess {
  const starts = oneOf('setup', 'always', 'initial', 'fork', 'final');
  const [scope, start, where, hash, pauses, locals] = tuple(
    text,
    starts,
    text,
    text,
    list(tuple(text, text, text)),
    list(text),
  )(data);
  return {
    scope,
    start,
    where,
    hash,
    pauses: pauses.map(([kind, hash, lead]) => ({ kind, hash, lead })),
    locals,
  };
}

function scheduleOf(field: Fields, { processes, cells }: SavedDesign, now: number): Schedule {
  const place: Reader<SavedThread['at']> = (data) =>
    typeof data === 'string' ? oneOf('start', 'end')(data) : count(data);
  const rows = field(
    'threads',
    list(
      tuple(
        integer(0, processes.length - 1),
        place,
        optional(tuple(count, integer(-1))),
        optional(tuple(list(count), count)),
      ),
    ),
  );
  const thread = integer(0, rows.length - 1);
  const threads = rows.map(([process, at, parent, joining], number): SavedThread => {
    need(
      typeof at !== 'number' || at < processes[process].pauses.length,
      'a thread at a pause of its process',
    );
    need(
      !parent || (parent[0] < number && parent[1] < processes[rows[parent[0]][0]].pauses.length),
      'a thread after the one that forked it',
    );
    return {
      process,
      at,
      parent: parent && { thread: parent[0], at: parent[1] },
      joining: joining && { threads: joining[0].map(thread), left: joining[1] },
    };
  });
  const writes = list(tuple(text, count, big, big));
  const event = (data: unknown): SavedEvent => {
    const [time, what] = tuple(real, (item) => item)(data);
    need(time >= now, 'an event that is still to come');
    if (!Array.isArray(what)) return { time, thread: thread(what) };
    const rows = writes(what);
    need(
      rows.every(([cell, word]) => word < (cells.get(cell)?.depth ?? 0)),
      'a write to a cell',
    );
    return { time, writes: rows.map(([cell, word, value, mask]) => ({ cell, word, value, mask })) };
  };
  const waiting = field('waiting', list(tuple(thread, handle))).map(([thread, times]) => ({ thread, times }));
  const events = field('events', list(event));
  const paused = [...waiting, ...events].every(
    (item) => 'writes' in item || typeof threads[item.thread].at === 'number',
  );
  need(paused, 'only threads at a pause to wait');
  return { threads, waiting, events };
}

function heapOf(data: unknown): Pick<TaskState, 'strings' | 'collections' | 'lastHandle' | 'heapBudget'> {
  const field = fieldsOf(data);
  const key: Reader<Key> = (item) =>
    Array.isArray(item) ? big(item[0]) : typeof item === 'string' ? item : real(item);
  const trees: Entries[] = [undefined];
  const heights = [0];
  for (const [leftAt, rightAt, value, entryKey] of field(
    'branches',
    list(tuple(count, count, big, optional(key))),
  )) {
    const height = 1 + Math.max(heights[leftAt], heights[rightAt]);
    need(height <= MAX_HEIGHT, 'a balanced tree');
    const [left, right] = [trees[leftAt], trees[rightAt]];
    const size = sizeOf(left) + 1 + sizeOf(right);
    need(size <= MAX_ENTRIES, 'no longer an array than a design can have');
    trees.push({
      left,
      entry: entryKey === undefined ? { value } : { value, key: entryKey },
      right,
      size,
    });
    heights.push(height);
  }
  const arrays = field('arrays', list(tuple(handle, integer(0, trees.length - 1), optional(big))));
  return {
    strings: new Map(field('strings', list(tuple(handle, text)))),
    collections: new Map(
      arrays.map(([number, tree, fallback]) => [number, { entries: trees[tree], fallback }]),
    ),
    lastHandle: field('lastHandle', handle),
    heapBudget: field('budget', real),
  };
}

/** The descriptors that are always open. */
const STANDARD_FILES = [
  [1, '/dev/stdout'],
  [2 ** 31, '/dev/stdin'],
  [2 ** 31 + 1, '/dev/stdout'],
  [2 ** 31 + 2, '/dev/stderr'],
] as const;

function filesOf(data: unknown): TaskState['files'] {
  const modes = oneOf('r', 'w', 'a', 'r+', 'w+', 'a+');
  const rows = list(tuple(handle, text, modes, count, count, list(integer(0, 255)), flag))(data);
  const files = new Map(
    rows.map(([descriptor, path, mode, position, size, pushedBack, ended]) => [
      descriptor,
      { path, mode, position, size, pushedBack, ended },
    ]),
  );
  for (const [descriptor, path] of STANDARD_FILES) need(files.get(descriptor)?.path === path, path);
  return files;
}

function tasksOf(field: Fields): TaskState {
  const [randomSeed, urandomSeed] = field('random', tuple(anyInteger, anyInteger));
  const [unit, precision, suffix, width] = field(
    'timeFormat',
    tuple(power, integer(0, 1000), text, integer(-(2 ** 31), 1000)),
  );
  const [code, why] = field('fileError', tuple(anyInteger, text));
  return {
    randomSeed,
    urandomSeed,
    timeFormat: { unit, precision, suffix, width },
    fileError: { code, text: why },
    ...field('heap', heapOf),
    files: field('files', filesOf),
  };
}

/** Bytes come as views of the whole body, which they would keep alive. */
function plain(data: unknown): PlainData {
  return toPlain(fromPlain(data), 'a device');
}

export function decodeBody(body: unknown): Snapshot {
  const field = fieldsOf(body);
  const { cells, pages } = field('cells', cellsOf);
  const [unit, precision] = field('timescale', tuple(power, power));
  const design: SavedDesign = {
    top: field('top', text),
    hash: field('hash', text),
    version: field('version', oneWord),
    timescale: { unit, precision },
    cells,
    absent: new Map(field('absent', list(shapeOf)).map(({ name, shape }) => [name, shape])),
    processes: field('processes', list(processOf)),
    links: field('links', list(tuple(text, text))).map(([writer, reader]) => ({ writer, reader })),
  };
  const time = field('time', count);
  const [path, chosen, beganAt, on, limit] = field(
    'dump',
    tuple(text, list(text), optional(count), flag, real),
  );
  return {
    design,
    pages,
    started: field('started', flag),
    time,
    cycle: field('cycle', count),
    finished: field('finished', flag),
    failures: field('failures', list(text)).slice(0, 100),
    seed: field('seed', real),
    plusargs: field('plusargs', list(text)),
    schedule: scheduleOf(field, design, time),
    loops: field('loops', values),
    pokes: field('pokes', values),
    tasks: tasksOf(field),
    dump: { path, chosen, beganAt, on, limit },
    testbench: new Map(field('testbench', list(tuple(text, plain)))),
    busyDevices: field('busyDevices', list(text)),
  };
}
