// Fits a snapshot to a build: of the same design, on any back end, or of an edited one.

import { Field } from '../../../runtime/field.js';
import { clear, copyOut } from '../../../runtime/pages.js';
import type { SavedDesign, SavedEvent, SavedWrite, Snapshot } from '../../../runtime/snapshot.js';
import type { Build } from '../../api/build.js';
import type { Recipe } from '../../api/recipe.js';
import type { Session } from '../../api/session.js';
import { ones } from '../../support/bits.js';
import { correspond, numberOf, wordMap, type Correspondence } from './correspondence.js';
import { giveFirstValues, hasConstants } from './first-values.js';
import { inventoryOf } from '../inventory.js';
import { carryLinks, isMerged } from './links.js';
import { restoreLoops } from '../loops.js';
import { moveThreads } from './threads.js';
import { rescale } from './ticks.js';
import { transfer } from './transfer.js';
import type { Note } from './notes.js';
import { renamed, type Chain } from '../transform.js';

function moveEvents(
  snapshot: Snapshot,
  design: SavedDesign,
  match: Correspondence,
  note: Note,
): SavedEvent[] {
  let targets: Map<string, string> | undefined;
  const move = ({ cell: name, word, value, mask }: SavedWrite): SavedWrite[] => {
    targets ??= new Map([...match.sources].map(([to, from]) => [from, to]));
    const cell = targets.get(name) ?? '';
    const [from, to] = [snapshot.design.cells.get(name), design.cells.get(cell)];
    const at = from && to ? wordMap(from, to)(word) : -1;
    if (from && to && at >= 0)
      return [
        {
          cell,
          word: at,
          value: numberOf(value, from),
          mask: mask === ones(from.width) ? ones(to.width) : mask,
        },
      ];
    note(`a delayed write to '${name}' is dropped`);
    return [];
  };
  return snapshot.schedule.events.map((event) =>
    'writes' in event ? { ...event, writes: event.writes.flatMap(move) } : event,
  );
}

/** Cell by cell. Gives the state of the tasks, to which new cells may have added strings and arrays. */
function copyByName(
  session: Session,
  recipe: Recipe,
  build: Build,
  snapshot: Snapshot,
  found: Correspondence,
  isEdited: boolean,
  note: Note,
): Snapshot['tasks'] {
  const { design } = inventoryOf(recipe, build);
  const { state } = build.machine;
  const { sources, chain } = found;
  session.initialize(build);
  if (isEdited && !snapshot.started) {
    // Before time 0 an edited design has nothing to take over but its inputs.
    const inputs = new Map([...sources].filter(([name]) => design.cells.get(name)?.role === 'input'));
    transfer(snapshot, design, state, { sources: inputs, chain }, new Set(), () => undefined);
    return snapshot.tasks;
  }
  const { tasks, constants } =
    isEdited || snapshot.design.absent.size > 0
      ? giveFirstValues(session, recipe, { design, state, sources }, snapshot, note)
      : { tasks: snapshot.tasks, constants: new Set<string>() };
  transfer(snapshot, design, state, found, constants, note);
  return tasks;
}

/** Writes the build's state. Gives the rest of the snapshot as it holds for that build. */
export function adapt(
  session: Session,
  recipe: Recipe,
  build: Build,
  snapshot: Snapshot,
  chain: Chain,
  note: Note,
): Snapshot {
  const { design, arrangement } = inventoryOf(recipe, build);
  const { state } = build.machine;
  const old = snapshot.design;
  clear(state.bytes);
  if (old === design) {
    copyOut(snapshot.pages, 0, state.bytes.length, state.bytes);
    return snapshot;
  }
  const isEdited = old.hash !== design.hash || chain.some((steps) => steps.length > 0);
  const found = correspond(old, design, chain);
  const isBlock = found.isInPlace && (!isEdited || (snapshot.started && !hasConstants(recipe.closed)));
  if (isBlock) copyOut(snapshot.pages, 0, state.bytes.length, state.bytes);
  const tasks = isBlock
    ? snapshot.tasks
    : copyByName(session, recipe, build, snapshot, found, isEdited, note);
  if (!snapshot.started) return rescale({ ...snapshot, tasks }, design, state);
  if (isEdited) {
    // A stage that slept may have work under its new logic.
    for (const cell of arrangement.sleepers) new Field(state, cell).write(cell.init ?? 0n);
    if (!isBlock || isMerged(recipe.closed)) carryLinks(snapshot, recipe, build, design, chain, note);
  }
  restoreLoops(build, new Map([...snapshot.loops].map(([net, value]) => [renamed(chain, net) ?? '', value])));
  const timed = { ...snapshot.schedule, events: moveEvents(snapshot, design, found, note) };
  const schedule = moveThreads(timed, old.processes, design.processes, found.processes, isEdited, note);
  return rescale({ ...snapshot, schedule, tasks }, design, state);
}
