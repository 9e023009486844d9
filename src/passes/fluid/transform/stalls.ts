// Stalls the fluid ports of a stage. To the stage an input then looks empty, and an output full.

import type { Fluid, FluidPort, Graph, NodeId } from '../../../lgraph/graph.js';
import { Extension } from '../extension.js';

export interface Stallable {
  readonly port: FluidPort;
  /** Among the fluid inputs and then the outputs. */
  readonly index: number;
  /** That the link has a token for the stage, or room for one. */
  readonly isReady: NodeId;
  readonly moves: NodeId;
}

/** `stallOf` gives the bit that stalls a port, which must come from registers, or nothing to leave the port alone. */
export function withStalls(
  stage: Graph,
  stallOf: (draft: Extension, port: Stallable) => NodeId | undefined,
): Graph {
  const fluid = stage.fluid as Fluid;
  const draft = new Extension(stage, fluid.clock);
  const { logic } = draft;
  const outputs = [...stage.outputs];
  const seen = new Map<number, NodeId>();
  [...fluid.inputs, ...fluid.outputs].forEach((port, index) => {
    const isInput = index < fluid.inputs.length;
    const [theirs, ours] = isInput ? [port.valid, port.stop] : [port.stop, port.valid];
    const moves = logic.append({ op: 'wire', width: 1, args: [] });
    const given = draft.input(theirs);
    const stall = stallOf(draft, { port, index, isReady: isInput ? given : logic.not(given), moves });
    const gated = (valid: NodeId, stop: NodeId): [NodeId, NodeId] =>
      stall === undefined ? [valid, stop] : [draft.and(logic.not(stall), valid), draft.any([stall, stop])];
    const [valid, stop] = isInput ? gated(given, outputs[ours].node) : gated(outputs[ours].node, given);
    logic.connect(moves, draft.and(valid, logic.not(stop)));
    seen.set(theirs, isInput ? valid : stop);
    outputs[ours] = { ...outputs[ours], node: isInput ? stop : valid };
  });
  stage.nodes.forEach((node, id) => {
    const driver = node.op === 'input' ? seen.get(node.port) : undefined;
    if (driver !== undefined) logic.nodes[id] = { op: 'wire', width: 1, args: [driver], loc: node.loc };
  });
  return { ...draft.graph(), outputs };
}

/** The register that stops a fluid output while it is 1. Only the simulator writes it. */
export function holdName(port: string): string {
  return `${port}$hold`;
}

/** `outputs` are the numbers of fluid outputs. */
export function holdable(stage: Graph, outputs: ReadonlySet<number>): Graph {
  const { length } = (stage.fluid as Fluid).inputs;
  return withStalls(stage, (draft, { port, index }) =>
    outputs.has(index - length) ? draft.register(holdName(port.name), 1).value : undefined,
  );
}
