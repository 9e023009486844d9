// Finds, after an edit, which process each old one has become, and where in it each thread goes on.

import type { Pause, SavedProcess, SavedThread, Schedule } from '../../../runtime/snapshot.js';
import { joinPath } from '../../lgraph/traverse.js';
import { SluiceError } from '../../support/diagnostics.js';
import { addTo } from '../../support/lists.js';
import { hintOf, type KnownProcess } from '../inventory/processes.js';
import type { Note } from './notes.js';
import { renamed, type Chain } from '../transform.js';

/** Pairs of edited processes in one instance that are compared, at most. */
const MAX_PAIRS = 10_000;

function likeness(a: SavedProcess, b: SavedProcess): number {
  const parts = new Set(a.pauses.flatMap(({ hash, lead }) => [hash, `${lead}${hash}`]));
  const shared = b.pauses
    .flatMap(({ hash, lead }) => [hash, `${lead}${hash}`])
    .filter((part) => parts.has(part));
  return shared.length / (a.pauses.length + b.pauses.length);
}

/** For each old process the number of the new one, if there is one. */
export function matchProcesses(
  olds: readonly SavedProcess[],
  news: readonly SavedProcess[],
  chain: Chain,
): (number | undefined)[] {
  const matches = new Array<number | undefined>(olds.length).fill(undefined);
  const taken = new Set<number>();
  const pair = (old: number, now: number): void => {
    if (matches[old] !== undefined || taken.has(now)) return;
    matches[old] = now;
    taken.add(now);
  };
  /** Visits the unmatched processes in groups that have one key. */
  const groupBy = (
    keyOf: (process: SavedProcess, scope: string) => string,
    visit: (olds: number[], news: number[]) => void,
  ): void => {
    const groups = new Map<string, [number[], number[]]>();
    const groupOf = (key: string): [number[], number[]] =>
      groups.get(key) ?? (groups.set(key, [[], []]).get(key) as [number[], number[]]);
    olds.forEach((process, old) => {
      if (matches[old] === undefined)
        groupOf(keyOf(process, renamed(chain, process.scope) ?? process.scope))[0].push(old);
    });
    news.forEach((process, now) => taken.has(now) || groupOf(keyOf(process, process.scope))[1].push(now));
    for (const group of groups.values()) visit(...group);
  };
  const inOrder = (from: number[], to: number[]): void =>
    from.slice(0, to.length).forEach((old, index) => pair(old, to[index]));
  const byPlace = ({ start }: SavedProcess, scope: string): string => `${start} ${scope}`;

  groupBy(({ hash }, scope) => `${hash} ${scope}`, inOrder);
  groupBy(byPlace, (from, to) => {
    if (from.length * to.length > MAX_PAIRS) return;
    const pairs = from.flatMap((old) =>
      to.map((now) => ({ old, now, score: likeness(olds[old], news[now]) })),
    );
    for (const { old, now, score } of pairs.sort((a, b) => b.score - a.score)) if (score > 0) pair(old, now);
  });
  groupBy(byPlace, (from, to) => from.length === to.length && inOrder(from, to));
  // An instance without registers may have been renamed, which no transform tells of.
  groupBy(({ hash }) => hash, inOrder);
  return matches;
}

/** The hidden variables of matched processes, by their old names. */
export function matchLocals(
  olds: readonly SavedProcess[],
  news: readonly SavedProcess[],
  matches: readonly (number | undefined)[],
): Map<string, string> {
  const names = new Map<string, string>();
  matches.forEach((match, index) => {
    if (match === undefined) return;
    const [old, now] = [olds[index], news[match]];
    const free = new Map<string, string[]>();
    for (const name of now.locals.toReversed()) addTo(free, hintOf(name), name);
    for (const name of old.locals) {
      const to = free.get(hintOf(name))?.pop();
      if (to !== undefined) names.set(joinPath(old.scope, name), joinPath(now.scope, to));
    }
  });
  return names;
}

/** The same pause in edited code, if that can be told. */
function pauseIn(olds: readonly Pause[], news: readonly Pause[], at: number): number | undefined {
  const isLike = (a: Pause, b: Pause | undefined): boolean => a.hash === b?.hash && a.lead === b.lead;
  // A file may call the wait of a combinational block `sense`.
  const family = ({ kind }: Pause): string => (kind === 'sense' ? 'wait' : kind);
  const shortest = Math.min(olds.length, news.length);
  let [head, tail] = [0, 0];
  while (head < shortest && isLike(olds[head], news[head])) head++;
  while (head + tail < shortest && isLike(olds[olds.length - 1 - tail], news.at(-1 - tail))) tail++;
  if (at < head) return at;
  if (at >= olds.length - tail) return at + news.length - olds.length;
  const [before, after] = [olds.slice(head, olds.length - tail), news.slice(head, news.length - tail)];
  for (const fits of [isLike, (a: Pause, b: Pause): boolean => a.hash === b.hash]) {
    const [rivals, found] = [before, after].map((pauses) => pauses.filter((pause) => fits(olds[at], pause)));
    if (found.length === rivals.length) return head + after.indexOf(found[rivals.indexOf(olds[at])]);
  }
  const isInPlace =
    before.length === after.length && before.every((pause, index) => family(pause) === family(after[index]));
  return isInPlace ? at : undefined;
}

function placeOf(old: SavedProcess, now: SavedProcess, at: number, note: Note): SavedThread['at'] {
  if (old.hash === now.hash && at < now.pauses.length) return at;
  const pause = pauseIn(old.pauses, now.pauses, at);
  if (pause !== undefined) {
    if (now.pauses.length > 1 || now.start !== 'always')
      note(
        `the process at ${now.where} has changed; it goes on from wait ${pause + 1} of its ${now.pauses.length}`,
      );
    return pause;
  }
  if (now.start !== 'always')
    throw new SluiceError(
      `${now.where}: error: this process has changed so that the place where it waited cannot be found; restore a checkpoint from before it got there, or start again`,
    );
  note(`the process at ${now.where} has changed where it waited, so it starts again from its top`);
  return 'start';
}

export function moveThreads(
  { threads, waiting, events }: Schedule,
  olds: readonly SavedProcess[],
  news: readonly KnownProcess[],
  matches: readonly (number | undefined)[],
  isEdited: boolean,
  note: Note,
): Schedule {
  const numbers = new Map<number, number>();
  const moved: SavedThread[] = [];
  threads.forEach(({ process: old, at, parent }, index) => {
    const process = matches[old];
    if (process === undefined) {
      if (at !== 'end') note(`the process that was at ${olds[old].where} is gone, and its thread has ended`);
      return;
    }
    const thread = parent && numbers.get(parent.thread);
    const fork =
      parent && thread !== undefined
        ? pauseIn(olds[threads[parent.thread].process].pauses, news[moved[thread].process].pauses, parent.at)
        : undefined;
    const now = news[process];
    const isStale = isEdited && now.isLogic && now.pauses.length === 1;
    numbers.set(index, moved.length);
    moved.push({
      process,
      at: typeof at !== 'number' ? at : isStale ? 'start' : placeOf(olds[old], now, at, note),
      parent: thread === undefined ? undefined : { thread, at: fork ?? -1 },
    });
  });
  /** Nothing for a thread that no longer waits as it did. */
  const stillWaiting = (thread: number): number | undefined => {
    const number = numbers.get(thread);
    return number === undefined || moved[number].at === 'start' ? undefined : number;
  };
  threads.forEach(({ joining }, index) => {
    const number = stillWaiting(index);
    if (!joining || number === undefined) return;
    const awaited = joining.threads.flatMap((child) => numbers.get(child) ?? []);
    const left = Math.min(joining.left, awaited.length);
    if (left > 0) moved[number] = { ...moved[number], joining: { threads: awaited, left } };
  });
  const matched = new Set(matches);
  news.forEach(({ start, where }, process) => {
    if (matched.has(process)) return;
    if (start === 'always') moved.push({ process, at: 'start' });
    else if (start === 'initial')
      note(`the initial block at ${where} is new; time 0 is past, so it does not run`);
  });
  const follow = <Item extends { readonly thread: number }>(item: Item): Item[] => {
    const thread = stillWaiting(item.thread);
    return thread === undefined ? [] : [{ ...item, thread }];
  };
  return {
    threads: moved,
    waiting: waiting.flatMap(follow),
    events: events.flatMap((event): Schedule['events'] => ('thread' in event ? follow(event) : [event])),
  };
}
