// The ports of an expanded stage or pipe: its plain ones, and then those of the halves of fluid registers.

import type { Fluid, FluidPort, Graph, Node, NodeId, Port } from '../../lgraph/graph.js';
import { handshakePorts } from '../../lgraph/links.js';
import { Extension } from './extension.js';
import { COUNT_WIDTH, linkNames, type Offer } from './register.js';

/** One direction of them. Its offers are those of the fluid ports that go the same way. */
export class PortList {
  readonly ports: readonly Port[];
  /** For each plain port that is no part of a fluid port, its new number by its old one. */
  readonly kept: ReadonlyMap<number, number>;

  constructor(
    all: readonly Port[],
    parts: ReadonlySet<number>,
    private readonly along: readonly FluidPort[],
    against: readonly FluidPort[],
  ) {
    const kept = [...all.keys()].filter((port) => !parts.has(port));
    this.kept = new Map(kept.map((port, index) => [port, index]));
    this.ports = [
      ...kept.map((port) => all[port]),
      ...along.flatMap(({ name, data, loc }) => [
        { name: linkNames(name).token, width: all[data].width, loc },
        { name: linkNames(name).sent, width: COUNT_WIDTH, loc },
      ]),
      ...against.map(({ name, loc }) => ({ name: linkNames(name).taken, width: COUNT_WIDTH, loc })),
    ];
  }

  /** `nodeAt` gives the node for a port's new number. */
  offer(fluidPort: number, nodeAt: (port: number) => NodeId): Offer {
    const first = this.kept.size + 2 * fluidPort;
    return { token: nodeAt(first), sent: nodeAt(first + 1) };
  }

  taken(fluidPort: number, nodeAt: (port: number) => NodeId): NodeId {
    return nodeAt(this.kept.size + 2 * this.along.length + fluidPort);
  }

  /** A node for each port. `plain` gives it for a port's old number. */
  arrange(plain: (port: number) => NodeId, offers: readonly Offer[], taken: readonly NodeId[]): NodeId[] {
    return [
      ...[...this.kept.keys()].map(plain),
      ...offers.flatMap(({ token, sent }) => [token, sent]),
      ...taken,
    ];
  }
}

export interface LinkedPorts {
  readonly inputs: PortList;
  readonly outputs: PortList;
}

const known = new WeakMap<Graph, LinkedPorts>();

export function linkedPorts(graph: Graph, fluid: Fluid): LinkedPorts {
  const ports = known.get(graph) ?? {
    inputs: new PortList(graph.inputs, handshakePorts(fluid).inputs, fluid.inputs, fluid.outputs),
    outputs: new PortList(graph.outputs, handshakePorts(fluid).outputs, fluid.outputs, fluid.inputs),
  };
  known.set(graph, ports);
  return ports;
}

/** Gives a graph its new inputs. Those that it loses become wires, with no driver yet. */
export function withLinkedInputs(graph: Graph, fluid: Fluid): Extension {
  const { kept, ports } = linkedPorts(graph, fluid).inputs;
  const nodes = graph.nodes.map((node): Node => {
    if (node.op !== 'input') return node;
    const port = kept.get(node.port);
    return port === undefined
      ? { op: 'wire', width: node.width, args: [], loc: node.loc }
      : { ...node, port };
  });
  return new Extension({ ...graph, nodes, inputs: ports, fluid: undefined }, kept.get(fluid.clock) as number);
}

/** The names of the plain ports that a graph's fluid ports are made of. */
export function handshakeNames(graph: Graph, fluid: Fluid): Set<string> {
  const ports = handshakePorts(fluid);
  return new Set(
    (['inputs', 'outputs'] as const).flatMap((side) =>
      [...ports[side]].map((port) => graph[side][port].name),
    ),
  );
}

/** The new outputs of a graph. */
export function linkedOutputs(
  graph: Graph,
  fluid: Fluid,
  offers: readonly Offer[],
  taken: readonly NodeId[],
): Graph['outputs'] {
  const { outputs } = linkedPorts(graph, fluid);
  const nodes = outputs.arrange((port) => graph.outputs[port].node, offers, taken);
  return outputs.ports.map((port, index) => ({ ...port, node: nodes[index] }));
}
