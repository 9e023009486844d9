// System tasks. The runtime does most of them; those that schedule or watch become LNAST here.

import { SIGNATURES } from '../../../../runtime/tasks/signatures.js';
import type { Expression, Variable } from '../../../lnast/tree.js';
import { convert } from '../expressions/convert.js';
import { emit } from '../expressions/operand.js';
import { leavesOf, readsIn } from '../logic/accesses.js';
import {
  and,
  binary,
  constant,
  equals,
  FALSE,
  mux,
  nonZero,
  not,
  or,
  plus,
  ref,
  signOf,
  slice,
  TRUE,
} from '../../../lnast/build.js';
import { Code } from '../scopes/code.js';
import { resolve, scopeOf, wrongKind } from '../scopes/lookup.js';
import type { Scope } from '../scopes/scope.js';
import type { Unit } from '../scopes/unit.js';
import { assign } from '../statements/assign.js';
import { branchOf } from '../statements/blocks.js';
import { refuseAutomatic } from '../statements/lifetimes.js';
import { changesOf, type Triggers } from '../statements/timing.js';
import type * as ast from '../syntax/ast.js';
import { BIT, INT, type Type } from '../types/types.js';
import { callRuntime } from './calls.js';
import { argumentsOf } from './queries.js';

/** A call with literal arguments. */
export function literalCall(name: string, loc: ast.Located['loc'], ...texts: string[]): ast.SystemCall {
  return { kind: 'systemCall', name, args: texts.map((value) => ({ kind: 'string', value, loc })), loc };
}

function strobe(code: Code, scope: Scope, print: ast.SystemCall): void {
  const branch = branchOf(code);
  branch.push({ kind: 'postpone' });
  executeSystemTask(branch, scope, print);
  if (print.args.length > 0) refuseAutomatic(readsIn(branch.body), 'a strobe or a monitor', print.loc);
  code.push({ kind: 'fork', branches: [branch.body], join: 'none', loc: print.loc });
}

/** Every module that uses `$monitor` is merged into the root, so there is one of each of these. */
function monitorState(unit: Unit, name: 'active' | 'off' | 'restarts', type: Type): Variable {
  return unit.sharedVariable(`monitor ${name}`, () => unit.hidden(`monitor$${name}`, type, 'variable'));
}

function count(code: Code, counter: Variable): void {
  code.set(counter, plus(ref(counter), 1));
}

function changesIn(code: Code, scope: Scope, { args, loc }: ast.SystemCall): Triggers {
  return args.flatMap((arg): Triggers => {
    const scratch = code.dead();
    const signal = arg ? emit(scratch, scope.bind(arg)) : FALSE;
    const leaves = leavesOf([signal]);
    if (scratch.body.length > 0 || leaves.some((leaf) => leaf.op === 'time'))
      return changesOf([...leaves, ...readsIn(scratch.body)], loc);
    return leaves.length > 0 ? [{ edge: 'change', signal }] : [];
  });
}

/** Closing a file ends its monitors, which would else print to the next file that gets the descriptor. */
function endsWithFile(
  code: Code,
  scope: Scope,
  { args: [descriptor] }: ast.SystemCall,
  active: Variable,
): void {
  if (!descriptor) return;
  const file = code.unit.hidden('fmonitor', INT, 'variable');
  code.set(file, convert(code, scope.bind(descriptor), INT));
  code.unit.fileMonitors.push({ file, active });
}

/** Whether two descriptors are the same, or two sets of channels have one in common beside the standard output. */
function sharesFile(a: Expression, b: Expression): Expression {
  const areChannels = not(signOf(or(a, b)));
  return or(binary('eq', a, b), and(areChannels, nonZero(slice(and(a, b), 1, 30))));
}

function close(code: Code, scope: Scope, { args: [descriptor] }: ast.SystemCall): void {
  const scratch = code.dead();
  const closed = descriptor && convert(scratch, scope.bind(descriptor), INT);
  if (!closed || !code.live || scratch.body.length > 0) return;
  const ending = code.nested();
  code.push({ kind: 'block', label: { name: 'close' }, body: ending.body });
  code.unit.later(() => {
    for (const { file, active } of code.unit.fileMonitors)
      ending.set(active, mux(sharesFile(ref(file), closed), constant(32, 0), ref(active)));
  });
}

/** Each call has a block that prints at the end of a time step. Of those that print to no file, only the latest does. */
function monitor(code: Code, scope: Scope, print: ast.SystemCall): void {
  // Its arguments outlive the call, as those of a strobe do.
  if (!code.live) return strobe(code, scope, print);
  const { unit } = code;
  const toFile = print.name.startsWith('$f');
  const active = toFile ? unit.hidden('fmonitor', INT, 'variable') : monitorState(unit, 'active', INT);
  const restarts = toFile ? unit.hidden('fmonitor', INT, 'variable') : monitorState(unit, 'restarts', INT);
  const number = unit.count('$monitor') + 1;
  code.set(active, constant(32, number));
  count(code, restarts);
  if (toFile) endsWithFile(code, scope, print, active);
  const watcher = Code.start(code);
  watcher.push({
    kind: 'wait',
    triggers: [{ edge: 'change', signal: ref(restarts) }, ...changesIn(code, scope, print)],
    loc: print.loc,
  });
  watcher.push({ kind: 'postpone' });
  const printing = watcher.nested();
  executeSystemTask(printing, scope, print);
  watcher.when(
    and(equals(ref(active), number), toFile ? TRUE : not(ref(monitorState(unit, 'off', BIT)))),
    printing.body,
  );
  watcher.commit('always', print.loc);
}

function timeText(exponent: number): string {
  const thousands = Math.min(Math.floor(exponent / 3), 0);
  return `${10 ** (exponent - 3 * thousands)}${['s', 'ms', 'us', 'ns', 'ps', 'fs'][-thousands]}`;
}

function printTimescale(code: Code, scope: Scope, { args: [path], loc }: ast.SystemCall): void {
  const entity = path && resolve(scope, path, true);
  const subject = path ? entity && scopeOf(entity)?.scope : scope;
  if (!subject) throw wrongKind(path?.loc ?? loc, entity, 'an instance or a block');
  const { unit, precision } = subject.home.timescale;
  executeSystemTask(
    code,
    subject,
    literalCall('$display', loc, `Time scale of (%m) is ${timeText(unit)} / ${timeText(precision)}`),
  );
}

export function executeSystemTask(code: Code, scope: Scope, call: ast.SystemCall): void {
  const { name, loc } = call;
  // The standard has constant functions ignore system tasks. An error in one is still worth stopping for.
  if (code.around.mode === 'constant' && /^\$(f?display|f?write|info|warning)/.test(name)) return;
  if (name === '$fclose') close(code, scope, call);
  const signature = SIGNATURES.get(name);
  if (signature) return void callRuntime(code, scope, call, signature);
  const print = { ...call, name: name.replace(/strobe|monitor/, 'display') };
  if (SIGNATURES.has(print.name))
    return name.includes('strobe') ? strobe(code, scope, print) : monitor(code, scope, print);
  switch (name) {
    case '$monitoroff':
      return code.set(monitorState(code.unit, 'off', BIT), TRUE);
    case '$monitoron':
      code.set(monitorState(code.unit, 'off', BIT), FALSE);
      return count(code, monitorState(code.unit, 'restarts', INT));
    case '$deposit': {
      const [target, value] = argumentsOf(call, 2).map((arg) => scope.bind(arg));
      return assign(code, target, value, { loc });
    }
    case '$exit':
      return executeSystemTask(code, scope, literalCall('$finish', loc));
    case '$printtimescale':
      return printTimescale(code, scope, call);
    default: {
      const value = emit(code, scope.bind(call));
      if (name !== '$cast') return;
      const failure = code.nested();
      executeSystemTask(failure, scope, literalCall('$error', loc, '$cast failed'));
      code.when(equals(value, 0), failure.body);
    }
  }
}
