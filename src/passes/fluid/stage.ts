// Expands a stage: it gets its half of the fluid register at each of its fluid ports.

import type { Fluid, Graph, NodeId, Signal } from '../../lgraph/graph.js';
import { joinPath } from '../../lgraph/traverse.js';
import { isBufferState, mergedScope, MOVES } from './merge/names.js';
import { linkedOutputs, linkedPorts, withLinkedInputs } from './ports.js';
import { addReader, addWriter, waitsName } from './register.js';
import { letSleep } from './sleep.js';

/** The graph's instances are expanded already. */
export function expandStage(graph: Graph, fluid: Fluid, sleep: boolean): Graph {
  const draft = withLinkedInputs(graph, fluid);
  const { logic } = draft;
  const { inputs } = linkedPorts(graph, fluid);
  const input = (port: number): NodeId => draft.input(port);
  const output = (port: number): NodeId => graph.outputs[port].node;
  const given = new Map<number, NodeId>();

  const readers = fluid.inputs.map(({ name, data, valid, stop }, index) => {
    const half = addReader(draft, name, inputs.offer(index, input), output(stop));
    given.set(data, half.data).set(valid, half.valid);
    return half;
  });
  const writers = fluid.outputs.map(({ name, data, valid, stop }, index) => {
    const taken = inputs.taken(index, input);
    const half = addWriter(draft, name, { data: output(data), valid: output(valid), taken });
    given.set(stop, half.stop);
    return half;
  });
  graph.nodes.forEach((node, id) => {
    const driver = node.op === 'input' ? given.get(node.port) : undefined;
    if (driver !== undefined) logic.connect(id, driver);
  });
  const taken = readers.map((half) => half.taken);
  const outputs = linkedOutputs(graph, fluid, writers, taken);
  const scope = fluid.merged ? mergedScope(fluid.merged) : '';
  const isMove = ({ name }: Signal): boolean => name.startsWith(joinPath(scope, MOVES));
  if (!sleep)
    return { ...draft.graph(), outputs, signals: draft.signals.filter((signal) => !isMove(signal)) };

  const blocked = [...readers.map(({ valid }) => logic.not(valid)), ...writers.map(({ stop }) => stop)];
  // Merged stages have named these already.
  (fluid.merged ? [] : [...fluid.inputs, ...fluid.outputs]).forEach(({ name, waits = draft.one }, index) => {
    // A wire of its own, so that a poke of it reaches nothing else.
    draft.name(
      waitsName(name),
      logic.append({ op: 'wire', width: 1, args: [draft.and(blocked[index], waits)] }),
    );
  });
  const clock = inputs.kept.get(fluid.clock) as number;
  const inside = graph.signals.flatMap((signal) => (isMove(signal) && 'nodes' in signal ? signal.nodes : []));
  const handshakes = {
    clock,
    blocked,
    moves: inside.reduceRight(
      (rest, bit) => logic.mux(bit, draft.one, rest),
      draft.any([...readers, ...writers].map(({ moves }) => moves)),
    ),
    scope,
    aliases: fluid.merged ?? [],
    plainInputs: [...inputs.kept.values()].filter((port) => port !== clock),
    isLinkState: (storage: number): boolean =>
      storage < graph.storage.length
        ? isBufferState(graph.storage[storage].name)
        : storage < draft.storage.length,
  };
  return letSleep({ ...draft.graph(), outputs }, handshakes);
}
