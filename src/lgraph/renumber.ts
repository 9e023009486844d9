// Everything in a graph but its nodes, with the numbers in it replaced: the common half of every pass.

import type { FluidPort, Graph, Instruction, NodeId, StorageId, TaskCall, Trigger, Write } from './graph.js';

export interface Renumbering {
  readonly node: (id: NodeId) => NodeId;
  readonly storage?: (id: StorageId) => StorageId;
  readonly process?: (index: number) => number;
}

type Complete = Required<Renumbering>;

function optional(id: NodeId | undefined, map: Complete): NodeId | undefined {
  return id === undefined ? undefined : map.node(id);
}

function renumberWrite<W extends Write>(write: W, map: Complete): W {
  return Object.assign({}, write, {
    storage: map.storage(write.storage),
    address: optional(write.address, map),
    value: map.node(write.value),
    mask: optional(write.mask, map),
  });
}

function renumberTriggers(triggers: readonly Trigger[], map: Complete): Trigger[] {
  return triggers.map((trigger) => ({ ...trigger, signal: map.node(trigger.signal) }));
}

/** A call with other values and places. */
export function mapCall<Value, Place>(
  call: TaskCall<Value, Place>,
  node: (value: Value) => NodeId,
  storage: (place: Place) => StorageId,
): TaskCall {
  const args = call.args.map((arg) => {
    if (arg.kind === 'value') return { ...arg, value: node(arg.value) };
    return 'place' in arg ? { ...arg, place: storage(arg.place) } : arg;
  });
  return { ...call, args, result: call.result && { ...call.result, place: storage(call.result.place) } };
}

function renumberInstruction(step: Instruction, map: Complete): Instruction {
  switch (step.kind) {
    case 'write':
      return renumberWrite(step, map);
    case 'defer':
      return { ...renumberWrite(step, map), delay: optional(step.delay, map) };
    case 'call':
      return { ...step, call: mapCall(step.call, map.node, map.storage) };
    case 'jump':
      return { ...step, unless: optional(step.unless, map) };
    case 'delay':
      return { ...step, ticks: map.node(step.ticks) };
    case 'wait':
      return { ...step, triggers: renumberTriggers(step.triggers, map), count: optional(step.count, map) };
    case 'fork':
      return { ...step, branches: step.branches.map((branch) => map.process(branch)) };
    case 'disable':
      return {
        ...step,
        ranges: step.ranges.map((range) => ({ ...range, process: map.process(range.process) })),
      };
    case 'postpone':
    case 'children':
      return step;
  }
}

/** `nodes` stays as it is, for the caller to replace. */
export function renumber(graph: Graph, renumbering: Renumbering): Graph {
  const map: Complete = { storage: (id) => id, process: (index) => index, ...renumbering };
  const nodes = (ids: readonly NodeId[]): NodeId[] => ids.map((id) => map.node(id));
  const fluidPorts = (ports: readonly FluidPort[]): FluidPort[] =>
    ports.map((port) => ({ ...port, waits: optional(port.waits, map) }));
  const { fluid } = graph;
  return {
    ...graph,
    fluid: fluid && { ...fluid, inputs: fluidPorts(fluid.inputs), outputs: fluidPorts(fluid.outputs) },
    outputs: graph.outputs.map((port) => ({ ...port, node: map.node(port.node) })),
    storage: graph.storage.map((storage) =>
      storage.driver === undefined ? storage : { ...storage, driver: map.node(storage.driver) },
    ),
    stores: graph.stores.map((store) => ({
      ...renumberWrite(store, map),
      triggers: renumberTriggers(store.triggers, map),
      enable: map.node(store.enable),
    })),
    effects: graph.effects.map((effect) => ({
      ...effect,
      triggers: renumberTriggers(effect.triggers, map),
      enable: map.node(effect.enable),
      call: mapCall(effect.call, map.node, map.storage),
    })),
    processes: graph.processes.map((process) => ({
      ...process,
      code: process.code.map((step) => renumberInstruction(step, map)),
    })),
    instances: graph.instances.map((instance) => ({ ...instance, inputs: nodes(instance.inputs) })),
    signals: graph.signals.map((signal) =>
      'memory' in signal
        ? { ...signal, memory: map.storage(signal.memory) }
        : { ...signal, nodes: nodes(signal.nodes) },
    ),
  };
}

/** The nodes and the storage that the rest of a graph refers to. */
export function referencesOf(graph: Graph): { nodes: NodeId[]; storage: StorageId[] } {
  const nodes: NodeId[] = [];
  const storage: StorageId[] = [];
  const note = (list: number[], id: number): number => {
    list.push(id);
    return id;
  };
  renumber(graph, { node: (id) => note(nodes, id), storage: (id) => note(storage, id) });
  return { nodes, storage };
}

/** A graph with nothing in it, to spread a few parts into. */
export const EMPTY_GRAPH: Graph = {
  name: '',
  inputs: [],
  outputs: [],
  nodes: [],
  storage: [],
  stores: [],
  effects: [],
  processes: [],
  instances: [],
  signals: [],
};
