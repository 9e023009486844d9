// Records which waits watch nets, before other passes dissolve the wires that show it.
//
// After `x = 1`, a thread's `@(x)` has missed the change, but its `@(w)` sees the change that x causes in w.

import type { Graph, Instruction, NodeId } from '../lgraph/graph.js';

export function markNetWaits(graph: Graph): Graph {
  if (graph.processes.length === 0) return graph;
  const onNet: boolean[] = [];
  const isOnNet = (id: NodeId): boolean => onNet[id];
  for (const { op, args } of graph.nodes) {
    onNet.push(op === 'wire' || op === 'input' || op === 'output' || args.some(isOnNet));
  }
  const mark = (step: Instruction): Instruction =>
    step.kind === 'wait'
      ? { ...step, triggers: step.triggers.map((trigger) => ({ ...trigger, lags: onNet[trigger.signal] })) }
      : step;
  return {
    ...graph,
    processes: graph.processes.map((process) => ({ ...process, code: process.code.map(mark) })),
  };
}
