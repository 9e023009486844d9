// Decides which modules stay apart as stages, compiled once for all their instances, and inlines the others.

import { limbCount } from '../../runtime/state.js';
import { runsStraightThrough, triggersOf } from '../lgraph/dependencies.js';
import type { Graph, Instance, NodeId } from '../lgraph/graph.js';
import { graphsOf } from '../lgraph/traverse.js';
import { inline } from './inline.js';
import { bottomUp, rebuild } from './rebuild.js';
import { simplify } from './simplify.js';

/** A module of no more operations than this costs less than the call to it. */
const TINY = 12;
/** And so many more for each limb of its ports, which the caller and the callee both copy. */
const PER_PORT_LIMB = 2;
/** Inlining may add this many operations for one module: inlined code has constant addresses and no ports. */
const GROWTH = 600;

/**
 * Events are the root's business, so a stage is synchronous logic whose triggers are all inputs.
 * Gives those inputs, or nothing for a graph that cannot be a stage.
 */
function triggerInputs(graph: Graph, ofStage: ReadonlyMap<Graph, readonly number[]>): number[] | undefined {
  if (graph.storage.some(({ kind }) => kind === 'loop' || kind === 'sample')) return undefined;
  if (!graph.processes.every(runsStraightThrough)) return undefined;
  const signals = new Set<NodeId>(triggersOf(graph).map(({ signal }) => signal));
  for (const instance of graph.instances) {
    for (const port of ofStage.get(instance.graph) ?? []) signals.add(instance.inputs[port]);
  }
  const nodes = [...signals].map((id) => graph.nodes[id]).filter(({ op }) => op !== 'const');
  return nodes.every((node) => node.op === 'input') ? nodes.map(({ port }) => port) : undefined;
}

function sizeOf(graph: Graph): number {
  const operations = graph.nodes.filter(({ op }) => op !== 'const' && op !== 'input').length;
  const instructions = graph.processes.reduce((sum, { code }) => sum + code.length, 0);
  return (
    operations + instructions + graph.storage.length + graph.effects.length + TINY * graph.instances.length
  );
}

function portLimbs({ inputs, outputs }: Graph): number {
  return [...inputs, ...outputs].reduce((sum, { width }) => sum + limbCount(width), 0);
}

/** The hierarchy has no loops. The result has no wires and no signals, and is simplified. */
export function chooseStages(top: Graph, inlinesSmall: boolean): Graph {
  const uses = new Map<Graph, number>();
  for (const { graph } of graphsOf(top).flatMap(({ instances }) => instances)) {
    uses.set(graph, (uses.get(graph) ?? 0) + 1);
  }
  const stages = new Map<Graph, readonly number[]>();
  const isInlined = ({ graph }: Instance): boolean => !stages.has(graph);
  return bottomUp(top, (graph, original) => {
    const unnamed = { ...graph, signals: [] };
    const copies = (uses.get(original) ?? 1) - 1;
    // A module with one use is inlined and simplified with its parent, so a deep hierarchy is copied only once.
    if (copies === 0 && original !== top) return unnamed;
    const result = rebuild(inline(unnamed, isInlined, isInlined), simplify);
    const size = sizeOf(result);
    const isLarge = size > TINY + PER_PORT_LIMB * portLimbs(result) && copies * size > GROWTH;
    const inputs = isLarge || !inlinesSmall ? triggerInputs(result, stages) : undefined;
    if (inputs) stages.set(result, inputs);
    return result;
  });
}
