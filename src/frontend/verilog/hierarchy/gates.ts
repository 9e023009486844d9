// The built-in gates and switches.

import { elementCount } from '../../../lgraph/names.js';
import type { Expression } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { floatingOf } from '../expressions/floating.js';
import { checkWidth, emit, integral, selfDetermined, type Operand } from '../expressions/operand.js';
import { and, binary, not, or, replicate, slice } from '../../../lnast/build.js';
import type { Code } from '../scopes/code.js';
import { resolve } from '../scopes/lookup.js';
import type { Scope } from '../scopes/scope.js';
import type * as ast from '../syntax/ast.js';
import { boundsOf } from '../types/resolve.js';
import { vector } from '../types/types.js';
import { drive, joinNets, tie } from './drivers.js';

export function instanceCount(scope: Scope, { dimensions, loc }: ast.Gate | ast.Instance): number {
  return checkWidth(elementCount(dimensions.map((dimension) => boundsOf(scope, dimension))), loc);
}

/** An input of an array of `count` gates: one bit for each, or one for all. */
export function inputOf(scope: Scope, terminal: ast.Expression, count: number): Operand {
  const operand = integral(scope.bind(terminal));
  const { width } = operand.type;
  if (width === count) return operand;
  if (width !== 1 && count !== 1)
    throw errorAt(terminal.loc, `this has ${width} bits, but there are ${count} gates`);
  return selfDetermined(vector(count), terminal.loc, (code) =>
    replicate(slice(emit(code, operand), 0, 1), count),
  );
}

/** A gate that passes its first input or lets go. */
function switched(type: ast.GateType, [data, ...controls]: readonly Operand[], loc: Location): Operand {
  const isOn = (code: Code): Expression => {
    const [first, second] = controls.map((control) => emit(code, control));
    if (second) return or(first, not(second));
    return /if0|pmos/.test(type) ? not(first) : first;
  };
  const passed = (code: Code): Expression =>
    type.startsWith('not') ? not(emit(code, data)) : emit(code, data);
  const floating = (code: Code): Expression =>
    type.endsWith('mos') ? or(not(isOn(code)), floatingOf(code, data, data.type)) : not(isOn(code));
  return {
    ...selfDetermined(vector(data.type.width), loc, (code) => and(passed(code), isOn(code))),
    floating,
    tristate: true,
  };
}

function logic(type: ast.GateType, inputs: readonly Operand[], loc: Location): Operand {
  const op = type.endsWith('and') ? 'and' : type.startsWith('x') ? 'xor' : 'or';
  return selfDetermined(vector(inputs[0].type.width), loc, (code) => {
    const value = inputs.map((input) => emit(code, input)).reduce((a, b) => binary(op, a, b));
    return /^x?n/.test(type) ? not(value) : value;
  });
}

/** `alias`, and the switch that is always on. */
export function joinAll(scope: Scope, nets: readonly ast.Expression[], loc: Location): void {
  const signals = nets.map((net) => resolve(scope, net));
  const isFree = (at: number): boolean => {
    const signal = signals[at];
    return (
      signal?.kind === 'signal' &&
      signal.netType !== undefined &&
      !signal.direction &&
      !signal.redirect &&
      signal.drivers.length === 0
    );
  };
  const kept = Math.max(
    nets.findIndex((_, at) => !isFree(at)),
    0,
  );
  signals.forEach((signal, at) => {
    if (at === kept) return;
    if (signal?.kind !== 'signal' || !isFree(at))
      throw errorAt(loc, 'joining nets is supported only where all but one are whole nets, and no ports');
    joinNets(scope, signal, scope.bind(nets[kept]), loc);
  });
}

export function elaborateGate(scope: Scope, gate: ast.Gate): void {
  const { type, terminals, strength, loc } = gate;
  if (type.includes('tran')) throw errorAt(loc, `the bidirectional switch '${type}' is not supported`);
  if (type === 'pullup' || type === 'pulldown') {
    const level = (type === 'pullup' ? strength?.one : strength?.zero) ?? 'pull';
    for (const terminal of terminals) tie(scope, scope.bind(terminal), type === 'pullup' ? 1 : 0, level);
    return;
  }
  if (/^[npc]mos$/.test(type) && scope.design.survey.pulls) {
    scope.design.warn(
      loc,
      'this switch drives at full strength, even when it passes on a net that is only pulled',
    );
  }
  const count = instanceCount(scope, gate);
  const outputs = type === 'buf' || type === 'not' ? terminals.length - 1 : 1;
  const inputs = terminals.slice(outputs).map((terminal) => inputOf(scope, terminal, count));
  const source = /if|mos/.test(type) ? switched(type, inputs, loc) : logic(type, inputs, loc);
  const how = /^r.mos$/.test(type) ? ({ ...gate, strength: { zero: 'pull', one: 'pull' } } as const) : gate;
  for (const terminal of terminals.slice(0, outputs)) drive(scope, scope.bind(terminal), source, how);
}
