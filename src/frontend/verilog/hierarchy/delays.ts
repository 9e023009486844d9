// Inertial delay, as on continuous assignments and gates: a change that is undone sooner never shows.

import type { Expression } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { leavesOf } from '../logic/accesses.js';
import {
  binary,
  concat,
  equals,
  mux,
  nonZero,
  not,
  ref,
  slice,
  TIME,
  valueOf,
} from '../../../lnast/build.js';
import { Code } from '../scopes/code.js';
import type { Scope } from '../scopes/scope.js';
import { ticksOf } from '../statements/timing.js';
import type * as ast from '../syntax/ast.js';
import { vector } from '../types/types.js';

/** What a driver gives. Its bits at Z are known only once all drivers are. */
export interface Driven {
  readonly value: Expression;
  floating(): Expression;
  readonly tristate: boolean;
}

/** A net, and the variable that follows it after a delay that may depend on the net's new value. */
function follower(
  planner: Code,
  width: number,
  ticksFor: (value: Expression) => Expression,
  loc: Location,
): { early: (code: Code, value: Expression) => void; late: Expression } {
  const { unit } = planner;
  const early = unit.hidden('early', vector(width), 'net', loc);
  const [planned, late] = ['planned', 'late'].map((hint) =>
    unit.hidden(hint, vector(width), 'variable', loc),
  );
  const due = unit.hidden('due', vector(64), 'variable', loc);
  const deliver = planner.nested();
  deliver.when(not(binary('ult', TIME, ref(due))), [
    { kind: 'assign', target: { variable: late, width }, value: ref(planned), loc },
  ]);
  // A pulse exactly as long as the delay gets through.
  planner.append(deliver.body);
  planner.set(planned, ref(early));
  planner.set(due, binary('add', TIME, ticksFor(ref(early))));
  const sleep = { kind: 'delay', ticks: binary('sub', ref(due), TIME), loc } as const;
  planner.push({ kind: 'fork', branches: [[sleep, ...deliver.body]], join: 'none', loc });
  planner.push({ kind: 'wait', triggers: [{ edge: 'change', signal: ref(early) }], loc });
  planner.commit('always', loc);
  return { early: (code, value) => code.set(early, value, loc), late: ref(late) };
}

function lateValue(code: Code, scope: Scope, value: Expression, { values, loc }: ast.Delay): Expression {
  const planner = Code.start(code);
  const [rise, fall = rise] = values.map((delay) => ticksOf(planner, scope, delay));
  if (valueOf(rise) === 0n && valueOf(fall) === 0n) return value;
  const { early, late } = follower(
    planner,
    value.width,
    (next) => (rise === fall ? rise : mux(nonZero(next), rise, fall)),
    loc,
  );
  early(code, value);
  return late;
}

/** Gives what `code` computes as it is seen after the delay. */
export function delayed(
  code: Code,
  scope: Scope,
  { value, floating, tristate }: Driven,
  delay: ast.Delay,
): Driven {
  // Each delivery would move the time on, and so call for another.
  if (leavesOf([value]).some((leaf) => leaf.op === 'time'))
    throw errorAt(delay.loc, 'a delay on a continuous assignment that reads the time is not supported');
  if (!tristate || delay.values.length === 1) {
    return {
      value: lateValue(code, scope, value, delay),
      floating: () => lateValue(code, scope, floating(), delay),
      tristate,
    };
  }
  // Letting go has a delay of its own, so the value and its Z bits go through as one.
  const { width } = value;
  const planner = Code.start(code);
  const [rise, fall, off = mux(binary('ult', rise, fall), rise, fall)] = delay.values.map((ticks) =>
    ticksOf(planner, scope, ticks),
  );
  const ticksFor = (next: Expression): Expression =>
    mux(equals(slice(next, width, width), -1), off, mux(nonZero(next), rise, fall));
  const { early, late } = follower(planner, 2 * width, ticksFor, delay.loc);
  code.unit.later(() => early(code, concat([value, floating()])));
  return { value: slice(late, 0, width), floating: () => slice(late, width, width), tristate };
}
