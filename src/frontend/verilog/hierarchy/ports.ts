// A module's ports, and the LNAST module that a unit becomes.

import type { Module, Variable } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { checkWidth, computed, type Operand } from '../expressions/operand.js';
import { not, ref } from '../../../lnast/build.js';
import type { Actual, Scope } from '../scopes/scope.js';
import { declareSignal, operandOf } from '../scopes/signals.js';
import type { Signal, Unit } from '../scopes/unit.js';
import { addFirstValueEvents } from '../statements/first-values.js';
import type * as ast from '../syntax/ast.js';
import { vector } from '../types/types.js';
import { drive } from './drivers.js';

export interface Port {
  /** Its place in the module's list. */
  readonly position: number;
  readonly name: string;
  readonly direction: ast.Direction;
  /** What it is inside the module. */
  readonly inner: Operand;
  /** If it is the whole of one signal. */
  readonly signal?: Signal;
  /** The value of an input that an instance leaves out. */
  readonly fallback?: Actual;
}

/** A module with the values of its parameters, elaborated once for all its instances. */
export interface SharedModule {
  readonly module: Module;
  /** In the order of the module's inputs and outputs. */
  readonly inputs: readonly Port[];
  readonly outputs: readonly Port[];
  /** The instances below it. */
  readonly instances: number;
  /** The levels of shared instances below it. */
  readonly height: number;
}

function firstName(expression: ast.Expression): ast.Expression {
  if (expression.kind === 'concat') return firstName(expression.parts[0]);
  return 'base' in expression ? firstName(expression.base) : expression;
}

/** Leaves out interface and ref ports, which are other names for what is outside, and those that connect to nothing. */
export function portsOf(scope: Scope, module: ast.Module): Port[] {
  const defaults = new Map(
    module.items.flatMap((item) =>
      item.kind === 'port' ? item.declarators.map(({ name, init }) => [name, init] as const) : [],
    ),
  );
  return module.ports.flatMap(({ name, value }, position): Port[] => {
    if (!value) return [];
    const head = firstName(value);
    const entity = head.kind === 'identifier' ? scope.own(head.name) : undefined;
    if (entity?.kind === 'scope' || entity?.kind === 'scopes' || entity?.kind === 'value') return [];
    if (entity?.kind !== 'signal' || !entity.direction)
      throw errorAt(head.loc, 'this port is not declared as an input, output or inout');
    const expression = defaults.get(entity.name);
    const signal = head === value ? entity : undefined;
    return [
      {
        position,
        name: name ?? `port${position}`,
        direction: entity.direction,
        inner: signal ? operandOf(signal, value.loc) : scope.bind(value),
        signal,
        fallback: expression && { scope, expression },
      },
    ];
  });
}

function adapter(scope: Scope, { name, inner }: Port, role: string): Signal {
  const type = vector(checkWidth(inner.type.width, inner.loc));
  return declareSignal(scope, {
    name: scope.table.entries.has(name) ? `${name}$${role}` : name,
    loc: inner.loc,
    type,
    netType: 'wire',
  });
}

/** The scalar that stands for each port. Only the top can have an inout, which is both an input and an output. */
export function boundaryOf(
  scope: Scope,
  ports: readonly Port[],
): { inputs: Variable[]; outputs: Variable[] } {
  const taken = new Set<Signal>();
  const direct = ({ signal }: Port): Signal | undefined =>
    signal?.variable.dimensions.length === 0 && taken.size < taken.add(signal).size ? signal : undefined;
  const inputs = ports
    .filter((port) => port.direction !== 'output')
    .map((port) => {
      const { type, loc } = port.inner;
      const signal =
        port.direction === 'input' && !/^(tri[01]|supply)/.test(port.signal?.netType ?? '')
          ? direct(port)
          : undefined;
      if (signal) return signal.variable;
      const { variable } = adapter(scope, port, 'in');
      const outside = computed(type, loc, ref(variable));
      // What drives an inout from outside lets go by giving 0.
      drive(
        scope,
        port.inner,
        port.direction === 'input' ? outside : { ...outside, floating: () => not(ref(variable)) },
        { loc, fromOutside: true },
      );
      return variable;
    });
  const outputs = ports
    .filter((port) => port.direction !== 'input')
    .map((port) => {
      const signal = direct(port);
      if (signal) return signal.visible;
      const flat = adapter(scope, port, 'out');
      drive(scope, { ...operandOf(flat, port.inner.loc), type: port.inner.type }, port.inner, {
        loc: port.inner.loc,
      });
      return flat.variable;
    });
  return { inputs, outputs };
}

export function moduleOf(
  unit: Unit,
  name: string,
  boundary: Pick<Module, 'inputs' | 'outputs'>,
  loc?: Location,
): Module {
  unit.finish();
  addFirstValueEvents(unit);
  const setup =
    unit.preamble.length > 0 ? [{ kind: 'block', runs: 'setup', body: unit.preamble, loc } as const] : [];
  return { name, ...boundary, variables: unit.variables, items: [...setup, ...unit.items], loc };
}
