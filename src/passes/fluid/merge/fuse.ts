// Makes one stage of a group of merged stages and the links between them.

import type {
  Fluid,
  FluidPort,
  Graph,
  Instance,
  Link,
  LinkEnd,
  NodeId,
  Port,
} from '../../../lgraph/graph.js';
import { endKey, handshakePorts, isInner, linksByEnd } from '../../../lgraph/links.js';
import { EMPTY_GRAPH } from '../../../lgraph/renumber.js';
import { joinPath } from '../../../lgraph/traverse.js';
import { inline } from '../../inline.js';
import { Extension } from '../extension.js';
import { waitsName } from '../register.js';
import { TokenBuffer } from './buffer.js';
import { mergedScope, MOVES } from './names.js';

/** The stage's ports, by the `endKey` of the member's port that each stands for. */
export interface PortMap {
  readonly inputs: Map<string, number>;
  readonly outputs: Map<string, number>;
  readonly fluidInputs: Map<string, number>;
  readonly fluidOutputs: Map<string, number>;
}

class Fusion {
  readonly ports: PortMap = {
    inputs: new Map(),
    outputs: new Map(),
    fluidInputs: new Map(),
    fluidOutputs: new Map(),
  };
  private readonly inputs: Port[] = [{ name: '$clock', width: 1 }];
  private readonly outputs: (Port & { node: NodeId })[] = [];
  private readonly fluidInputs: FluidPort[] = [];
  private readonly fluidOutputs: FluidPort[] = [];
  private readonly draft = new Extension({ ...EMPTY_GRAPH, inputs: this.inputs }, 0);
  private readonly links: ReturnType<typeof linksByEnd>;
  /** For each member, the node at each of its inputs, and its place in the group. */
  private readonly members = new Map<number, { readonly given: NodeId[]; readonly place: number }>();
  private readonly moves: NodeId[] = [];

  constructor(
    private readonly pipe: Graph,
    private readonly group: readonly number[],
  ) {
    this.links = linksByEnd(pipe.fluid as Fluid);
    group.forEach((instance, place) => {
      const given = pipe.instances[instance].graph.inputs.map(({ width }) =>
        this.draft.logic.constant(width, 0),
      );
      this.members.set(instance, { given, place });
    });
    for (const instance of group) {
      const { inputs, outputs } = pipe.instances[instance].graph.fluid as Fluid;
      this.exposePlainPorts(instance);
      inputs.forEach((_, port) => this.exposeInput({ instance, port }));
      outputs.forEach((_, port) => this.connectOutput({ instance, port }));
    }
  }

  /** `logicOf` gives a stage as plain logic. */
  finish(logicOf: (stage: Graph) => Graph): Graph {
    const { draft, pipe, group, inputs, outputs } = this;
    const merged = group.map((instance) => pipe.instances[instance].name);
    const scope = mergedScope(merged);
    const instances = group.map((instance): Instance => {
      const original = pipe.instances[instance];
      const graph = logicOf(withWaits(original.graph));
      return { ...original, graph, inputs: this.givenTo({ instance }) };
    });
    this.moves.forEach((bit, index) => draft.name(joinPath(scope, `${MOVES}${index}`), bit));
    const ports = { clock: 0, inputs: this.fluidInputs, outputs: this.fluidOutputs };
    const fluid: Fluid = { kind: 'stage', ...ports, links: [], merged };
    return inline(
      { ...draft.graph(), name: scope, inputs, outputs, instances, fluid, loc: pipe.loc },
      () => true,
    );
  }

  private memberAt({ instance }: Pick<LinkEnd, 'instance'>): Instance & { readonly fluid: Fluid } {
    const member = this.pipe.instances[instance as number];
    return { ...member, fluid: member.graph.fluid as Fluid };
  }

  private givenTo({ instance }: Pick<LinkEnd, 'instance'>): NodeId[] {
    return this.members.get(instance as number)?.given as NodeId[];
  }

  private outputOf(end: Pick<LinkEnd, 'instance'>, port: number): NodeId {
    const { width } = this.memberAt(end).graph.outputs[port];
    const instance = this.members.get(end.instance as number)?.place as number;
    return this.draft.logic.add({ op: 'output', width, args: [], instance, port });
  }

  /** Gives the number of the new input. It has the name and the width of one of a member's. */
  private addInput(end: Pick<LinkEnd, 'instance'>, port: number): number {
    const { name, graph } = this.memberAt(end);
    const index =
      this.inputs.push({ ...graph.inputs[port], name: joinPath(name, graph.inputs[port].name) }) - 1;
    this.givenTo(end)[port] = this.draft.input(index);
    return index;
  }

  private addOutput(end: Pick<LinkEnd, 'instance'>, port: number, node = this.outputOf(end, port)): number {
    const { name, graph } = this.memberAt(end);
    return (
      this.outputs.push({ ...graph.outputs[port], name: joinPath(name, graph.outputs[port].name), node }) - 1
    );
  }

  private exposePlainPorts(instance: number): void {
    const { graph, fluid } = this.memberAt({ instance });
    const parts = handshakePorts(fluid);
    this.givenTo({ instance })[fluid.clock] = this.draft.input(0);
    for (const port of graph.inputs.keys()) {
      if (port === fluid.clock || parts.inputs.has(port)) continue;
      this.ports.inputs.set(endKey({ instance, port }), this.addInput({ instance }, port));
    }
    for (const port of graph.outputs.keys()) {
      if (parts.outputs.has(port)) continue;
      this.ports.outputs.set(endKey({ instance, port }), this.addOutput({ instance }, port));
    }
  }

  private isInner(link: Link): boolean {
    return isInner(this.pipe.fluid as Fluid, link);
  }

  private exposeInput(end: LinkEnd): void {
    const link = this.links.to.get(endKey(end));
    if (!link || this.isInner(link)) return;
    const member = this.memberAt(end);
    const { name, data, valid, stop, loc } = member.fluid.inputs[end.port];
    const wires = {
      data: this.addInput(end, data),
      valid: this.addInput(end, valid),
      stop: this.addOutput(end, stop),
    };
    this.ports.fluidInputs.set(endKey(end), this.fluidInputs.length);
    this.fluidInputs.push({ name: joinPath(member.name, name), ...wires, loc });
  }

  private connectOutput(end: LinkEnd): void {
    const { draft } = this;
    const { logic } = draft;
    const member = this.memberAt(end);
    const { name, data, valid, stop, loc } = member.fluid.outputs[end.port];
    const [token, offers] = [this.outputOf(end, data), this.outputOf(end, valid)];
    const links = this.links.from.get(endKey(end)) ?? [];
    const readers = links
      .filter((link) => this.isInner(link))
      .map(({ to, through = false }) => {
        const reader = this.memberAt(to);
        const port = reader.fluid.inputs[to.port];
        const buffer = new TokenBuffer(draft, joinPath(reader.name, port.name), logic.width(token));
        return { to, through, port, buffer };
      });

    const isFull = draft.any(readers.map(({ buffer }) => buffer.isFull));
    if (readers.length < links.length) {
      const wires = {
        data: this.addOutput(end, data),
        valid: this.addOutput(end, valid, draft.and(offers, logic.not(isFull))),
        stop: this.addInput(end, stop),
      };
      this.ports.fluidOutputs.set(endKey(end), this.fluidOutputs.length);
      this.fluidOutputs.push({ name: joinPath(member.name, name), ...wires, loc });
    }
    const given = this.givenTo(end);
    given[stop] = draft.any([given[stop], isFull]);

    const arrives = draft.and(offers, logic.not(given[stop]));
    for (const { to, through, port, buffer } of readers) {
      const seen = buffer.connect({ arrives, token, stop: this.outputOf(to, port.stop) }, through);
      this.givenTo(to)[port.data] = seen.data;
      this.givenTo(to)[port.valid] = seen.valid;
      this.moves.push(arrives, seen.moves);
    }
  }
}

/** Names what each fluid port waits for, as the expansion of a single stage does. */
function withWaits(stage: Graph): Graph {
  const { clock, inputs, outputs } = stage.fluid as Fluid;
  const draft = new Extension(stage, clock);
  const blocked = [
    ...inputs.map(({ valid }) => draft.logic.not(draft.input(valid))),
    ...outputs.map(({ stop }) => draft.input(stop)),
  ];
  [...inputs, ...outputs].forEach(({ name, waits = draft.one }, index) =>
    draft.name(waitsName(name), draft.and(blocked[index], waits)),
  );
  return draft.graph();
}

/** Only the fluid ports with a link that leaves the group become the stage's. Its clock is its first input. */
export function fuse(
  pipe: Graph,
  group: readonly number[],
  logicOf: (stage: Graph) => Graph,
): { readonly graph: Graph; readonly ports: PortMap } {
  const fusion = new Fusion(pipe, group);
  return { graph: fusion.finish(logicOf), ports: fusion.ports };
}
