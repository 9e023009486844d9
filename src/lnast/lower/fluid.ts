// Lowers what makes a module a stage or a pipe: ports and instances become their numbers.

import type { Fluid, FluidPort, LinkEnd, NodeId } from '../../lgraph/graph.js';
import type { Instantiation, Module, Variable } from '../tree.js';

/** The plain ports that only a pipe's links connect, so that nothing else has to drive them. */
export function linkedPlainPorts({ fluid }: Module): Set<Variable> {
  const ports = fluid?.kind === 'pipe' ? [...fluid.inputs, ...fluid.outputs] : [];
  return new Set(ports.flatMap(({ data, valid, stop }) => [data, valid, stop]));
}

/** What is not in the list gets -1, which the verifier reports. */
function numbering<Item>(items: readonly Item[]): (item: Item) => number {
  const numbers = new Map(items.map((item, index) => [item, index]));
  return (item) => numbers.get(item) ?? -1;
}

export function lowerFluid(module: Module, read: (variable: Variable) => NodeId): Fluid | undefined {
  const { fluid } = module;
  if (!fluid) return undefined;
  const [input, output] = [numbering(module.inputs), numbering(module.outputs)];
  const instanceNumber = numbering(module.items.filter((item) => item.kind === 'instance'));
  const lowerPort = (
    port: FluidPort<Variable, Variable>,
    along: typeof input,
    against: typeof input,
  ): FluidPort => ({
    ...port,
    data: along(port.data),
    valid: along(port.valid),
    stop: against(port.stop),
    waits: port.waits && read(port.waits),
  });
  const lowerEnd = ({ instance, port }: LinkEnd<Instantiation>): LinkEnd => ({
    instance: instance && instanceNumber(instance),
    port,
  });
  return {
    kind: fluid.kind,
    clock: input(fluid.clock),
    inputs: fluid.inputs.map((port) => lowerPort(port, input, output)),
    outputs: fluid.outputs.map((port) => lowerPort(port, output, input)),
    links: fluid.links.map((link) => ({ ...link, from: lowerEnd(link.from), to: lowerEnd(link.to) })),
  };
}
