// Builds a pipe's module: its instances, the links between them and its plain nets.

import type { Link, LinkEnd } from '../../../lgraph/graph.js';
import type { Expression, Instantiation, Module, Variable } from '../../../lnast/tree.js';
import { LIMITS } from '../../../support/limits.js';
import { constant, ref, TRUE } from '../../../lnast/build.js';
import { FluidLane, type Handshake } from '../logic/ports.js';
import { shapeOf } from '../logic/state.js';
import type { Context } from '../program/context.js';
import type { Definition } from '../syntax/ast.js';
import { convert } from '../values/convert.js';
import { pack } from '../values/types.js';
import { Fault } from '../values/value.js';
import type { BlockInterface, Compiled, PlainLane } from './interface.js';
import type { End, Net } from './nets.js';
import { Specialization, type Compile, type Placed } from './specialize.js';
import type { Member, Wiring } from './wiring.js';

/** What the plain ports of each instance are on. */
type PlainWires = Map<
  Member,
  { readonly inputs: Map<Variable, Expression>; readonly outputs: Map<Variable, Variable> }
>;

function wirePlainNet({ netlist }: Context, { name, writer, readers }: Net, wires: PlainWires): void {
  const lane = (writer ?? readers[0]).lane as PlainLane;
  let value = writer ? ref(lane.variable) : constant(lane.variable.width, 0);
  if (writer?.member) {
    const net = netlist.declare('net', name, lane.variable.width, shapeOf(lane.knownType, writer.loc));
    wires.get(writer.member)?.outputs.set(lane.variable, net);
    value = ref(net);
  }
  for (const reader of readers) {
    const { variable } = reader.lane as PlainLane;
    if (reader.member) wires.get(reader.member)?.inputs.set(variable, value);
    else netlist.drive(variable, value);
  }
}

function givenValues(context: Context, { compiled, values }: Placed): Map<Variable, Expression> {
  const inputs = new Map([[compiled.module.fluid?.clock as Variable, ref(context.netlist.clock)]]);
  for (const [{ variable, knownType }, { value, overflow, loc }] of values) {
    inputs.set(
      variable,
      context.at(loc, () => pack(convert(value, knownType, overflow), knownType)),
    );
  }
  return inputs;
}

const portNumbers = new WeakMap<readonly Handshake[], Map<string, number>>();

function numberIn(ports: readonly Handshake[], name: string): number {
  const numbers = portNumbers.get(ports) ?? new Map(ports.map((port, at) => [port.name, at]));
  portNumbers.set(ports, numbers);
  return numbers.get(name) as number;
}

export function buildPipe(
  context: Context,
  { name, loc }: Definition,
  face: BlockInterface,
  wiring: Wiring,
  compile: Compile,
): Compiled {
  const { netlist, unit } = context;
  if (unit.logicAt)
    throw new Fault(
      `'${name}' holds instances, so it is a pipe, and cannot have logic or state`,
      unit.logicAt,
    );
  const { nets, placed } = new Specialization(context, wiring, face.ports, compile);
  const own = face.finish(context, (lane) => lane.wires);
  const wires: PlainWires = new Map(
    [...placed].map(([member, how]) => [member, { inputs: givenValues(context, how), outputs: new Map() }]),
  );
  const used = [...nets.all].filter(({ writer, readers }) => writer ?? readers.length > 0);
  const isFluid = ({ writer, readers }: Net): boolean => (writer ?? readers[0]).lane instanceof FluidLane;
  for (const net of used) if (!isFluid(net)) wirePlainNet(context, net, wires);

  const instances = new Map<Member | undefined, Instantiation>();
  let count = 1;
  for (const member of wiring.members.values()) {
    const { module, instances: below } = (placed.get(member) as Placed).compiled;
    const plain = wires.get(member);
    const inputs = module.inputs.map((port) => plain?.inputs.get(port) ?? constant(port.width, 0));
    const outputs = module.outputs.map((port) => plain?.outputs.get(port));
    instances.set(member, { kind: 'instance', name: member.name, module, inputs, outputs, loc: member.loc });
    if ((count += below) > LIMITS.instances)
      throw new Fault(`'${name}' has more than ${LIMITS.instances} instances`, loc);
  }
  for (const instance of instances.values()) netlist.instances.push(instance);

  const endOf = ({ member, lane }: End, isWriter: boolean): LinkEnd<Instantiation> => {
    const instance = instances.get(member);
    const ports = instance?.module.fluid ?? own;
    return {
      instance,
      port: numberIn(isWriter === (instance !== undefined) ? ports.outputs : ports.inputs, lane.name),
    };
  };
  const links = used.filter(isFluid).flatMap(({ name, writer, readers }): Link<Instantiation>[] =>
    writer
      ? readers.map((reader) => ({
          name,
          from: endOf(writer, true),
          to: endOf(reader, false),
          loc: reader.loc,
        }))
      : [],
  );
  const fluid: Module['fluid'] = { kind: 'pipe', clock: netlist.clock, ...own, links };
  return { module: netlist.finish(name, loc, TRUE, fluid), ports: face.ports, instances: count };
}
