// The ports and parameters of a stage or pipe.

import type { Module, Variable } from '../../../lnast/tree.js';
import type { Location } from '../../../support/source.js';
import { ref } from '../../../lnast/build.js';
import type { Declared, Holder } from '../logic/holder.js';
import { FluidInput, FluidLane, FluidOutput, laneArray, type Handshake } from '../logic/ports.js';
import { Register, shapeOf } from '../logic/state.js';
import { evaluateType } from '../program/annotations.js';
import type { Context } from '../program/context.js';
import { initialBits } from '../program/registers.js';
import { fixedPlace } from '../program/variables.js';
import { checkFlags, optionsOf, overflowOfFlags, simpleName } from '../program/words.js';
import type { Declaration, Expression } from '../syntax/ast.js';
import { convert } from '../values/convert.js';
import { unpack, widthOfType } from '../values/types.js';
import { constantOf, Fault, isConstant, type BlockValue, type Type, type Value } from '../values/value.js';

const MAX_LANES = 65_536n;

/** What an instance gives a block. Equal requests share a module. */
export interface Request {
  readonly block: BlockValue;
  readonly parameters: ReadonlyMap<string, { readonly value: Value; readonly loc: Location }>;
  /** For the ports that have no type of their own. */
  readonly types: ReadonlyMap<string, Type>;
}

export interface PlainLane {
  readonly name: string;
  readonly knownType: Type;
  readonly variable: Variable;
}

/** The ports of one name: one, or `count` of them. */
export interface PortGroup {
  readonly name: string;
  readonly isInput: boolean;
  readonly isArray: boolean;
  /** Its type is the block's own, and was not given or inferred. */
  readonly isTyped: boolean;
  readonly lanes: readonly (FluidLane | PlainLane)[];
  readonly loc: Location;
}

export interface Compiled {
  readonly module: Module;
  readonly ports: ReadonlyMap<string, PortGroup>;
  /** With all that are below it. */
  readonly instances: number;
}

export class BlockInterface {
  readonly ports = new Map<string, PortGroup>();
  readonly parameters = new Map<string, Value>();

  constructor(private readonly request: Request) {}

  declareParameters(context: Context, declaration: Declaration): void {
    checkFlags(declaration, ['parameter'], 'a parameter');
    optionsOf(declaration, [], 'a parameter');
    const type = declaration.subject && evaluateType(context, declaration.subject);
    for (const { name, loc } of declaration.names.map(simpleName)) {
      const given = this.request.parameters.get(name);
      const raw = given?.value ?? (declaration.value && context.value(declaration.value));
      if (!raw) throw new Fault(`parameter '${name}' has no default, and was given no value`, loc);
      if (!isConstant(raw))
        throw new Fault(`parameter '${name}' must be known at compile time`, given?.loc ?? loc);
      const value = type ? context.at(given?.loc ?? loc, () => convert(raw, type)) : raw;
      this.parameters.set(name, value);
      context.home.declare(name, { place: fixedPlace(context, name, value), loc });
    }
  }

  /** `fixed` gives the type of a port that is not free to take that of its net. */
  declarePorts(
    context: Context,
    declaration: Declaration,
    options: ReadonlyMap<string, Expression>,
    fixed?: Type,
  ): void {
    const { flags, subject } = declaration;
    const isInput = flags.has('input');
    checkFlags(
      declaration,
      isInput ? ['input', 'plain'] : ['output', 'plain', 'wrap', 'saturate'],
      isInput ? 'an input' : 'an output',
    );
    if (declaration.value && (isInput || !flags.has('plain')))
      throw new Fault('only a plain output has a first value');
    const own = fixed ?? (subject && evaluateType(context, subject));
    if (own && subject) context.at(subject.loc, () => widthOfType(own));
    const count = options.get('count');
    const length = count && context.value(count, laneCount);
    for (const { name, loc } of declaration.names.map(simpleName)) {
      const declared = {
        type: own ?? this.request.types.get(name),
        overflow: overflowOfFlags(declaration),
        loc,
      };
      const names = length ? Array.from({ length }, (_, at) => `${name}[${at}]`) : [name];
      const made = names.map((lane) => this.lane(context, declaration, { ...declared, name: lane }));
      const holders = made.map(({ holder }) => holder);
      context.home.declare(name, {
        place: context.placeOf(length ? laneArray(context, name, holders) : holders[0]),
        loc,
      });
      const lanes = made.map(({ lane }) => lane);
      this.ports.set(name, {
        name,
        isInput,
        isArray: length !== undefined,
        isTyped: own !== undefined,
        lanes,
        loc,
      });
    }
  }

  private lane(
    context: Context,
    { flags, value }: Declaration,
    declared: Declared<Type | undefined>,
  ): { lane: FluidLane | PlainLane; holder: Holder } {
    if (!flags.has('plain')) {
      const lane = new (flags.has('input') ? FluidInput : FluidOutput)(context, declared);
      return { lane, holder: lane };
    }
    const { name, type, loc } = declared;
    if (!type) throw new Fault(`plain port '${name}' needs a type`, loc);
    const init = flags.has('input')
      ? undefined
      : initialBits(value && context.value(value), { ...declared, type });
    const variable = context.netlist.declare('port', name, widthOfType(type), {
      ...shapeOf(type, loc),
      init,
    });
    const lane = { name, knownType: type, variable };
    if (flags.has('output'))
      return { lane, holder: new Register(context, { ...declared, type }, variable, false) };
    const given = unpack(ref(variable), type);
    return { lane, holder: { name, type, read: () => given } };
  }

  /** Lists the module's ports in the order of their declarations. `wiresOf` ends each fluid one. */
  finish(
    { netlist }: Context,
    wiresOf: (lane: FluidLane) => Handshake,
  ): { inputs: Handshake[]; outputs: Handshake[] } {
    const fluid = { inputs: new Array<Handshake>(), outputs: new Array<Handshake>() };
    for (const { isInput, lanes } of this.ports.values()) {
      const [along, against] = isInput
        ? [netlist.inputs, netlist.outputs]
        : [netlist.outputs, netlist.inputs];
      for (const lane of lanes) {
        if (!(lane instanceof FluidLane)) {
          along.push(lane.variable);
          continue;
        }
        const wires = wiresOf(lane);
        (isInput ? fluid.inputs : fluid.outputs).push(wires);
        along.push(wires.data, wires.valid);
        against.push(wires.stop);
      }
    }
    return fluid;
  }
}

function laneCount(value: Value): number {
  const count = constantOf(value, 'a count');
  if (count < 1n || count > MAX_LANES)
    throw new Fault(`a port's count must be from 1 to ${MAX_LANES}, not ${count}`);
  return Number(count);
}
