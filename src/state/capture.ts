// Takes a snapshot of a session that is not in the middle of a time step.

import { pagesOf } from '../../runtime/pages.js';
import type { Snapshot } from '../../runtime/snapshot.js';
import type { Session } from '../api/session.js';
import { inventoryOf } from './inventory.js';
import { saveLoops } from './loops.js';

/** It shares with `previous` the pages that have not changed. */
export function capture(session: Session, previous?: Snapshot): Snapshot {
  const { recipe, build, seed, plusargs } = session;
  return {
    ...session.moment(),
    ...session.tasks.save(),
    design: inventoryOf(recipe, build).design,
    pages: pagesOf(build.machine.state.bytes, previous?.pages),
    failures: [...session.failures],
    seed,
    plusargs,
    loops: session.started ? saveLoops(build) : new Map(),
    pokes: session.holds,
    testbench: session.keepers.save(),
    busyDevices: session.watch.busy(),
  };
}
