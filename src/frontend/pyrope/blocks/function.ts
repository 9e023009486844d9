// Makes a module of a `fun` or `proc` that is the top of a design.

import type { Module } from '../../../lnast/tree.js';
import type { Location } from '../../../support/source.js';
import { ref, TRUE } from '../../../lnast/build.js';
import { shapeOf } from '../logic/state.js';
import { traitsOf } from '../program/annotations.js';
import { invoke, type Arguments } from '../program/calls.js';
import { Context, type Interpreter } from '../program/context.js';
import { buildUnit } from '../program/unit.js';
import { isOn, Local } from '../program/variables.js';
import type { Field } from '../syntax/ast.js';
import { isSized, pack, typeOf, unpack, widthOfType, zeroOf } from '../values/types.js';
import { expectKind, Fault, type Closure, type Value } from '../values/value.js';
import type { Request } from './interface.js';

export function isParameter({ attributes }: Field): boolean {
  return attributes.some(({ name }) => name === 'comptime');
}

function addOutput({ netlist }: Context, name: string, value: Value, loc: Location): void {
  const type = typeOf(value);
  const port = netlist.declare('port', name, widthOfType(type), shapeOf(type, loc));
  netlist.outputs.push(port);
  netlist.drive(port, pack(value, type));
}

/** Inputs become ports, and `ref` inputs variables that end as outputs. */
function portArguments(parameters: Request['parameters'], references: Local[]): Arguments {
  return (callee, input) => {
    const { name = '', isRef, loc } = input;
    const traits = traitsOf(callee, input);
    const { type } = traits;
    if (isOn(traits.attributes, 'comptime')) return parameters.get(name);
    if (!type || !isSized(type)) {
      if (input.value) return undefined;
      throw new Fault(`'${name}' is a port of the top, so it needs a type of a fixed width`, loc);
    }
    if (isRef) {
      references.push(new Local(callee, name, traits, true, loc));
      return { place: callee.placeOf(references[references.length - 1]), loc };
    }
    const { netlist } = callee;
    // A clock or reset attribute may have made this input already.
    let port = netlist.inputs.find((other) => other.name === name && other.width === widthOfType(type));
    if (!port)
      netlist.inputs.push((port = netlist.declare('port', name, widthOfType(type), shapeOf(type, loc))));
    return { value: unpack(ref(port), type), loc };
  };
}

export function buildFunction(
  interpreter: Interpreter,
  closure: Closure,
  name: string,
  parameters: Request['parameters'],
): Module {
  const { outputs, loc } = closure.syntax;
  return buildUnit((unit) => {
    const { netlist } = unit;
    const context = new Context(interpreter, undefined, {
      routine: 'proc',
      unit,
      domain: netlist.domain(),
      closers: [],
    });
    const references: Local[] = [];
    return context.at(loc, () => {
      const result = invoke(context, closure, portArguments(parameters, references), loc);
      for (const close of context.closers) close();
      for (const local of references) {
        local.close();
        addOutput(
          context,
          local.name,
          local.cell.value ?? zeroOf(local.type as NonNullable<Local['type']>),
          local.loc,
        );
      }
      if (outputs.length === 0 && (result.kind === 'integer' || result.kind === 'tuple'))
        addOutput(context, 'result', result, loc);
      outputs.forEach((output, at) => {
        const value = outputs.length === 1 ? result : expectKind(result, 'tuple').items[at];
        context.at(output.loc, () => addOutput(context, output.name as string, value, output.loc));
      });
      return netlist.finish(name, loc, TRUE);
    });
  });
}
