// Inertial delay, as on continuous assignments and gates: a change that is undone sooner never shows.

import type { Expression } from '../../../lnast/tree.js';
import { binary, mux, nonZero, not, plus, ref, TIME, valueOf } from '../logic/build.js';
import { Code } from '../scopes/code.js';
import type { Scope } from '../scopes/scope.js';
import { ticksOf } from '../statements/timing.js';
import type * as ast from '../syntax/ast.js';
import { vector } from '../types/types.js';

/** Gives `value`, which `code` computes, as it is seen after the delay. */
export function delayed(code: Code, scope: Scope, value: Expression, { values, loc }: ast.Delay): Expression {
  const { unit } = code;
  const planner = Code.start(code);
  const [rise, fall = rise] = values.map((delay) => ticksOf(planner, scope, delay));
  if (valueOf(rise) === 0n && valueOf(fall) === 0n) return value;
  const early = unit.hidden('early', vector(value.width), 'net', loc);
  const [planned, late] = ['planned', 'late'].map((hint) =>
    unit.hidden(hint, vector(value.width), 'variable', loc),
  );
  const [due, plans, alarm] = [64, 32, 32].map((width) =>
    unit.hidden('delay', vector(width), 'variable', loc),
  );
  code.set(early, value, loc);

  const deliver = Code.start(code);
  deliver.set(late, ref(planned), loc);
  const isDue = not(binary('ult', TIME, ref(due)));
  // A pulse exactly as long as the delay gets through.
  planner.when(isDue, deliver.body);
  const ticks = rise === fall ? rise : mux(nonZero(ref(early)), rise, fall);
  planner.set(planned, ref(early));
  planner.set(due, binary('add', TIME, ticks));
  planner.set(plans, plus(ref(plans), 1));
  planner.push({
    kind: 'defer',
    target: { variable: alarm, width: alarm.width },
    value: ref(plans),
    delay: ticks,
    loc,
  });
  planner.push({ kind: 'wait', triggers: [{ edge: 'change', signal: ref(early) }], loc });
  planner.commit('always', loc);

  const waker = Code.start(code);
  waker.push({ kind: 'wait', triggers: [{ edge: 'change', signal: ref(alarm) }], loc });
  waker.when(isDue, deliver.body);
  waker.commit('always', loc);
  return ref(late);
}
