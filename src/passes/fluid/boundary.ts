// Gives an expanded stage or pipe its own ports back. The outside counts as a stage, so this adds the outside's
// half of each fluid register, and all that the outside sees comes from registers.

import type { Fluid, Graph, NodeId, Signal } from '../../lgraph/graph.js';
import { EMPTY_GRAPH } from '../../lgraph/renumber.js';
import { inline } from '../inline.js';
import { Extension } from './extension.js';
import { handshakeNames, linkedPorts } from './ports.js';
import { addReader, addWriter } from './register.js';

/** The register that is 1 after a cycle in which a token came from the outside or went there. */
export const CROSSED = '$crossed';

/** `inner` is the expansion of `graph`. */
export function close(graph: Graph, inner: Graph, sleep: boolean): Graph {
  const fluid = graph.fluid as Fluid;
  const ports = linkedPorts(graph, fluid);
  const draft = new Extension(
    { ...EMPTY_GRAPH, name: graph.name, inputs: graph.inputs, loc: graph.loc },
    fluid.clock,
  );
  const { logic } = draft;
  const fromInner = (port: number): NodeId =>
    logic.add({ op: 'output', width: inner.outputs[port].width, args: [], instance: 0, port });
  const results = new Map([...ports.outputs.kept].map(([port, renumbered]) => [port, fromInner(renumbered)]));

  const writers = fluid.inputs.map(({ name, data, valid, stop }, index) => {
    const taken = ports.outputs.taken(index, fromInner);
    const half = addWriter(draft, name, { data: draft.input(data), valid: draft.input(valid), taken });
    results.set(stop, half.stop);
    return half;
  });
  const readers = fluid.outputs.map(({ name, data, valid, stop }, index) => {
    const half = addReader(draft, name, ports.outputs.offer(index, fromInner), draft.input(stop));
    results.set(data, half.data).set(valid, half.valid);
    return half;
  });
  if (sleep) {
    const moves = draft.any([...writers, ...readers].map((half) => half.moves));
    const crossed = draft.register(CROSSED, 1);
    draft.store(crossed.storage, moves, draft.one);
    draft.name(CROSSED, crossed.value);
  }

  const taken = readers.map((half) => half.taken);
  const inputs = ports.inputs.arrange((port) => draft.input(port), writers, taken);
  const outputs = graph.outputs.map((port, index) => ({
    ...port,
    node: logic.append({ op: 'wire', width: port.width, args: [results.get(index) as NodeId] }),
  }));
  const portNodes = new Map([
    ...graph.inputs.map(({ name }, port) => [name, draft.input(port)] as const),
    ...outputs.map(({ name, node }) => [name, node] as const),
  ]);
  // The names of the inputs and of the handshakes go to the ports; a stage keeps its own view of a handshake.
  const handshakes = handshakeNames(graph, fluid);
  const outer = new Set([...handshakes, ...graph.inputs.map(({ name }) => name)]);
  const signals = graph.signals
    .filter(({ name }) => outer.has(name))
    .map((signal): Signal => ({ ...signal, nodes: [portNodes.get(signal.name) as NodeId] }));
  const innerSignals = inner.signals.flatMap((signal) => {
    if (handshakes.has(signal.name)) return [{ ...signal, name: `${signal.name}$inside` }];
    return outer.has(signal.name) ? [] : [signal];
  });
  const instance = { name: '', graph: { ...inner, signals: innerSignals }, inputs, order: [] };
  return inline(
    { ...draft.graph(), outputs, signals: [...signals, ...draft.signals], instances: [instance] },
    () => true,
  );
}
