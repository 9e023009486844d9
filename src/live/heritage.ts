// Puts the history of one version of a design in the terms of the next.

import type { Snapshot } from '../../runtime/snapshot.js';
import { hasSignal } from '../api/targets.js';
import type { Graph } from '../lgraph/graph.js';
import { halfPeriod } from '../passes/drive-inputs.js';
import type { HistoryRecord } from '../state/history/navigator.js';
import type { Topic } from '../state/history/stimulus-log.js';
import type { TransformHistory } from '../state/transform-history.js';
import { renamed } from '../state/transform.js';

type Design = Snapshot['design'];

function isPoke({ kind, isResponse }: Topic): boolean {
  return !isResponse && (kind === 'poke' || kind === 'release' || kind === 'write');
}

/** The user's pokes follow their signals to new names. Gives a note for each that does. */
export function followRenames(
  record: HistoryRecord,
  [old, now]: readonly [Design, Design],
  top: Graph,
  transforms: TransformHistory,
): { record: HistoryRecord; notes: string[] } {
  const { log, pending } = record;
  if (!log.topics.some(isPoke) && !pending.some(isPoke)) return { record, notes: [] };
  const way = transforms.resolve(old, now);
  way.record();
  const notes = new Set<string>();
  const follow = <Item extends Topic>(item: Item): Item => {
    const name = isPoke(item) ? renamed(way.chain, item.name) : undefined;
    if (name === undefined || name === item.name || !hasSignal(top, name)) return item;
    notes.add(`what was done to '${item.name}' is now done to '${name}'`);
    return { ...item, name };
  };
  const followed = {
    ...record,
    log: { ...log, topics: log.topics.map(follow) },
    pending: pending.map(follow),
  };
  return { record: followed, notes: [...notes] };
}

/** After an edit of the timescale, a time keeps its number of the top's units, and so its cycle. */
export function retimer(old: Design, now: Design): (ticks: number) => number {
  const [from, to] = [halfPeriod(old.timescale), halfPeriod(now.timescale)];
  return (ticks) => (to >= from ? ticks * (to / from) : Math.floor(ticks / (from / to)));
}
