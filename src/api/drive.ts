// Runs a session to a limit or a goal, and gives its devices their turns.

import type { RunLimits } from '../../runtime/scheduler.js';
import type { Session } from './session.js';
import type { StopReason } from './types.js';
import type { Goals } from './watch.js';

export type Limits = Omit<RunLimits, 'watching'>;

/** Time 0 has happened. */
export function drive(session: Session, limits: Limits, goals: Goals, withDevices: boolean): StopReason {
  const { watch, scheduler } = session;
  const { cycle, time, deadline } = limits;
  const aim = (): RunLimits => ({
    cycle,
    time,
    deadline,
    watching: watch.aim(session.build, goals, withDevices),
  });
  let aimed = aim();
  const proceed = (): ReturnType<typeof scheduler.run> => scheduler.run(aimed);
  for (;;) {
    const end = session.advance(proceed);
    if (end !== 'watched') return end;
    const goal = watch.serve();
    const stop = goal === 'rest' ? session.tokens.judgeRest() : goal;
    if (stop) return stop;
    if (watch.isStale(session.build)) aimed = aim();
  }
}

export function runWithDevices(session: Session, limits: Limits, goals: Goals): StopReason {
  session.start();
  session.tokens.serve();
  const stop = drive(session, limits, goals, true);
  // A token may have moved in a cycle that the run ended in the middle of.
  session.tokens.serve();
  return stop;
}
