// Which bits of a driver are Z. Only nets with a pull or a wired AND need to know.

import type { Expression, Variable } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import { concat, constant, not, ref, resize } from '../../../lnast/build.js';
import type { Code } from '../scopes/code.js';
import type { Signal } from '../scopes/unit.js';
import { isIntegral } from '../types/types.js';
import type { Context, Operand } from './operand.js';
import { extract, partsOf, type Part } from './places.js';

/** A bus of a signal's shape, for one of the things that resolving its drivers has to know. */
export function companion(signal: Signal, role: string, whenNew: (bus: Variable) => void): Variable {
  const { unit, variable, visible } = signal;
  const name = `${visible.name}$$${role}`;
  return unit.sharedVariable(name, () => {
    const bus = unit.add({ ...variable, name, kind: 'bus', init: undefined } as const);
    unit.later(() => whenNew(bus));
    return bus;
  });
}

/** The bits that some driver, not a weak one, gives a 0 or a 1. */
export function drivenBits(signal: Signal): Variable {
  return companion(signal, 'driven', (driven) => {
    if (signal.floatsAt) {
      throw errorAt(
        signal.floatsAt,
        'a Z from procedural code cannot reach a net with a pull; use a continuous assignment',
      );
    }
    for (const { code, target, floating } of signal.drivers) {
      code.push({ kind: 'assign', target: { ...target, variable: driven }, value: not(floating()) });
    }
  });
}

function floatingPart(part: Part): Expression {
  const { signal, index, width } = part;
  const isPulled = signal.unit.hasShared(`${signal.visible.name}$$weak`);
  const canFloat = signal.netType
    ? signal.readOnly === undefined || signal.drivers.length > 0
    : signal.drivers.length > 0 || signal.floatsAt;
  if (!canFloat || isPulled || signal.netType === 'tri0') return constant(width, 0);
  return not(extract(ref(drivenBits(signal), index), part));
}

/** Call it only once all drivers are known. */
export function floatingOf(code: Code, operand: Operand, context: Context): Expression {
  if (operand.floating) return operand.floating(code, context);
  if (operand.unknown) return constant(context.width, operand.unknown(context).z);
  if (!operand.locate || !isIntegral(operand.type)) return constant(context.width, 0);
  return resize(concat(partsOf(operand.locate(code)).map(floatingPart)), context.width, context.signed);
}
