// Times are counted in ticks, which an edit of the time precision makes longer or shorter.

import { Field } from '../../../runtime/field.js';
import type { SavedDesign, Snapshot } from '../../../runtime/snapshot.js';
import type { Block } from '../../../runtime/state.js';
import { errorAt } from '../../support/diagnostics.js';

/** The hidden register in which a continuous assignment with a delay has the time of its next change. */
const DUE = /(^|\.)due\$\$\d+$/;

/** Gives the snapshot with its times in the ticks of another design, and changes those in that design's state. */
export function rescale(snapshot: Snapshot, design: SavedDesign, state: Block): Snapshot {
  const [old, now] = [snapshot.design.timescale.precision, design.timescale.precision];
  if (old === now) return snapshot;
  const scaled = (ticks: number): number =>
    old > now ? ticks * 10 ** (old - now) : ticks / 10 ** (now - old);
  const exactly = (ticks: number): number => {
    if (Number.isSafeInteger(scaled(ticks))) return scaled(ticks);
    throw errorAt(undefined, "the checkpoint has a time that the design's new time precision cannot express");
  };
  for (const [name, cell] of design.cells) {
    if (!DUE.test(name)) continue;
    const field = new Field(state, cell);
    field.writeNumber(Math.floor(scaled(field.readNumber())));
  }
  const { schedule, tasks, dump } = snapshot;
  const { timeFormat: format } = tasks;
  const isDefault =
    format.unit === old && format.precision === 0 && format.suffix === '' && format.width === 20;
  return {
    ...snapshot,
    time: exactly(snapshot.time),
    schedule: {
      ...schedule,
      events: schedule.events.map((event) => ({ ...event, time: exactly(event.time) })),
    },
    tasks: isDefault ? { ...tasks, timeFormat: { ...format, unit: now } } : tasks,
    dump: { ...dump, beganAt: dump.beganAt && Math.floor(scaled(dump.beganAt)) },
  };
}
