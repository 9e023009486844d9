// `$past` and the functions built on it, as registers on the clock of the code that calls them.

import type { Expression } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import { LIMITS } from '../../../support/limits.js';
import type { Location } from '../../../support/source.js';
import { integerOf } from '../expressions/constants.js';
import { truthOf } from '../expressions/convert.js';
import { emit, selfDetermined, type Operand } from '../expressions/operand.js';
import { and, binary, not, ref, slice, TRUE } from '../../../lnast/build.js';
import { Code, type Clock } from '../scopes/code.js';
import { STEPS } from '../scopes/effort.js';
import { lookUp } from '../scopes/lookup.js';
import type { Scope, Table } from '../scopes/scope.js';
import { triggersOf, waitFor } from '../statements/timing.js';
import type * as ast from '../syntax/ast.js';
import { LOGIC, vector } from '../types/types.js';
import { checkCount } from './calls.js';

/** The nearest `default` of a kind in the scopes around, with its scope. */
export function nearestDefault<Kind extends 'defaultClocking' | 'defaultDisable'>(
  start: Scope,
  kind: Kind,
): [NonNullable<Table[Kind]>, Scope] | undefined {
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
    const found = scope.table[kind];
    if (found) return [found, scope];
  }
  return undefined;
}

export function defaultClock(start: Scope): Clock | undefined {
  const found = nearestDefault(start, 'defaultClocking');
  if (!found) return undefined;
  const [{ event, name = '', loc }, scope] = found;
  if (event) return { scope, event };
  const named = lookUp(scope, { name, loc }, 'clocking block');
  return named.kind === 'clocking' && named.declaration.event
    ? { scope: named.scope, event: named.declaration.event }
    : undefined;
}

export function clockedCode(around: Code, clock: Clock): Code {
  const code = Code.start(around, around.around.mode).nested({ clock });
  waitFor(code, triggersOf(code, clock.scope, clock.event), clock.event.loc);
  return code;
}

/** The value that `value` had the last time `code` ran. */
export function register(code: Code, value: Expression, loc: Location): Expression {
  code.effort.spend(STEPS.word, loc);
  if (!code.live) return code.hold(value);
  const variable = code.unit.hidden('past', vector(value.width), 'variable', loc);
  code.push({ kind: 'defer', target: { variable, width: value.width }, value, loc });
  return ref(variable);
}

function past(
  around: Code,
  scope: Scope,
  operand: Operand,
  { name, args: [, count, gate], loc }: ast.SystemCall,
): Expression {
  const clock = around.around.clock ?? defaultClock(scope);
  if (!clock) throw errorAt(loc, `${name} needs a clock: use it in an assertion or a clocked block`);
  const cycles = count ? integerOf(scope, count) : 1;
  if (cycles < 1 || cycles > LIMITS.pastCycles)
    throw errorAt(loc, `$past can go back 1 to ${LIMITS.pastCycles} cycles, not ${cycles}`);
  const code = clockedCode(around, clock);
  const shift = code.nested();
  let value = emit(shift, operand);
  for (let cycle = 0; cycle < cycles; cycle++) value = register(shift, value, loc);
  code.when(gate ? truthOf(code, scope.bind(gate)) : TRUE, shift.body);
  code.commit('always', loc);
  return value;
}

export function bindSampled(scope: Scope, call: ast.SystemCall): Operand {
  const { name, args, loc } = call;
  checkCount(call, 1, name === '$past' ? 3 : 1);
  if (!args[0]) throw errorAt(loc, `argument 1 of ${name} cannot be left out`);
  const operand = scope.bind(args[0]);
  if (name === '$sampled') return selfDetermined(operand.type, loc, (code) => emit(code, operand));
  if (name === '$past') return selfDetermined(operand.type, loc, (code) => past(code, scope, operand, call));
  return selfDetermined(LOGIC, loc, (code) => {
    const [before, now] = [past(code, scope, operand, call), emit(code, operand)];
    if (name === '$stable' || name === '$changed')
      return binary('xor', binary('eq', before, now), name === '$stable' ? not(TRUE) : TRUE);
    const [low, high] = name === '$rose' ? [before, now] : [now, before];
    return and(not(slice(low, 0, 1)), slice(high, 0, 1));
  });
}
