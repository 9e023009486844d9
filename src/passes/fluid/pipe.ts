// Expands a pipe: its links become wires between the halves of fluid registers, which are in the stages.

import { endKey, linksByEnd } from '../../lgraph/links.js';
import type { Fluid, Graph, Instance, LinkEnd, NodeId } from '../../lgraph/graph.js';
import type { Extension } from './extension.js';
import { handshakeNames, linkedOutputs, linkedPorts, withLinkedInputs, type LinkedPorts } from './ports.js';
import { COUNT_WIDTH, slowest, type Offer } from './register.js';

class Wiring {
  private readonly links: ReturnType<typeof linksByEnd>;

  constructor(
    private readonly draft: Extension,
    private readonly pipe: Graph,
    fluid: Fluid,
  ) {
    this.links = linksByEnd(fluid);
  }

  /** What reaches the end of a link, or a port at which none ends. */
  offerTo(end: LinkEnd, width: number): Offer {
    const link = this.links.to.get(endKey(end));
    if (link) return this.offerFrom(link.from);
    const { logic } = this.draft;
    return { token: logic.constant(width, 0), sent: logic.constant(COUNT_WIDTH, 0) };
  }

  /** The count that comes back to the start of any number of links. */
  takenFrom(start: LinkEnd): NodeId {
    const readers = (this.links.from.get(endKey(start)) ?? []).map(({ to }) =>
      this.arriving(to).taken(to.port, this.nodeAt(to)),
    );
    return slowest(this.draft, this.offerFrom(start).sent, readers);
  }

  private offerFrom(start: LinkEnd): Offer {
    return this.arriving(start).offer(start.port, this.nodeAt(start));
  }

  /** The ports through which values reach the pipe's logic: its own inputs, or an instance's outputs. */
  private arriving({ instance }: LinkEnd): LinkedPorts['inputs'] {
    const graph = instance === undefined ? this.pipe : this.pipe.instances[instance].graph;
    return linkedPorts(graph, graph.fluid as Fluid)[instance === undefined ? 'inputs' : 'outputs'];
  }

  private nodeAt(end: LinkEnd): (port: number) => NodeId {
    const { draft } = this;
    const { instance } = end;
    if (instance === undefined) return (port) => draft.input(port);
    const { ports } = this.arriving(end);
    return (port) => draft.logic.add({ op: 'output', width: ports[port].width, args: [], instance, port });
  }
}

/** Renumbers the plain outputs of instances, and makes 0 of the plain ports that fluid ports were made of. */
function keepPlainPorts({ logic }: Extension, pipe: Graph): void {
  pipe.nodes.forEach((node, id) => {
    const zero = { op: 'const', width: node.width, args: [], value: 0n } as const;
    if (node.op === 'input' && logic.nodes[id].op === 'wire') logic.nodes[id] = zero;
    if (node.op !== 'output') return;
    const { graph } = pipe.instances[node.instance];
    const port = graph.fluid ? linkedPorts(graph, graph.fluid).outputs.kept.get(node.port) : node.port;
    logic.nodes[id] = port === undefined ? zero : { ...node, port };
  });
}

export function expandPipe(pipe: Graph, fluid: Fluid, expand: (child: Graph) => Graph): Graph {
  const draft = withLinkedInputs(pipe, fluid);
  keepPlainPorts(draft, pipe);
  const wiring = new Wiring(draft, pipe, fluid);

  const instances = pipe.instances.map((original, instance): Instance => {
    const { graph } = original;
    if (!graph.fluid) return { ...original, graph: expand(graph) };
    const inputs = linkedPorts(graph, graph.fluid).inputs.arrange(
      (port) => original.inputs[port],
      graph.fluid.inputs.map(({ data }, port) =>
        wiring.offerTo({ instance, port }, graph.inputs[data].width),
      ),
      graph.fluid.outputs.map((_, port) => wiring.takenFrom({ instance, port })),
    );
    return { ...original, graph: expand(graph), inputs };
  });
  const outputs = linkedOutputs(
    pipe,
    fluid,
    fluid.outputs.map(({ data }, port) => wiring.offerTo({ port }, pipe.outputs[data].width)),
    fluid.inputs.map((_, port) => wiring.takenFrom({ port })),
  );
  const lost = handshakeNames(pipe, fluid);
  return {
    ...draft.graph(),
    instances,
    outputs,
    signals: pipe.signals.filter(({ name }) => !lost.has(name)),
  };
}
