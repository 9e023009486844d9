// Runs a session to a limit or a goal, and gives its devices their turns.

import type { RunEnd, RunLimits, Scheduler } from '../../runtime/scheduler.js';
import type { Session } from './session.js';
import type { StopReason } from './types.js';
import type { Goals } from './watch.js';

export type { RunLimits as Limits };

export const NO_GOALS: Goals = { until: undefined, rest: undefined };

const watched = (scheduler: Scheduler, limits: RunLimits): RunEnd => scheduler.run(limits, true);
const unwatched = (scheduler: Scheduler, limits: RunLimits): RunEnd => scheduler.run(limits, false);

/** Time 0 has happened. */
export function drive(session: Session, limits: RunLimits, goals: Goals, withDevices: boolean): StopReason {
  const { watch } = session;
  for (;;) {
    const end = session.advance(watch.aim(session.build, goals, withDevices) ? watched : unwatched, limits);
    if (end !== 'watched') return end;
    const goal = watch.serve();
    const stop = goal === 'rest' ? session.tokens.judgeRest() : goal;
    if (stop) return stop;
  }
}

export function runWithDevices(session: Session, limits: RunLimits, goals: Goals): StopReason {
  session.start();
  session.tokens.serve();
  const stop = drive(session, limits, goals, true);
  // A token may have moved in a cycle that the run ended in the middle of.
  session.tokens.serve();
  return stop;
}
