// Merges all the stages of a pipe, in an order that follows the flow of its data.

import { fold } from '../../../lgraph/fold.js';
import type { Fluid, Graph, Link, Node } from '../../../lgraph/graph.js';
import { portAt } from '../../../lgraph/links.js';
import { postOrder } from '../../../lgraph/traverse.js';
import { loopsOf } from '../../loops.js';
import { rebuild } from '../../rebuild.js';
import { openPipes } from './open.js';
import { holdable } from './stalls.js';
import { fallThrough, ringIn, stagesOf } from './through.js';

/** Whether a stage may send a token when it has none to read, as a fetch stage does. */
function startsByItself(stage: Graph): boolean {
  const { inputs, outputs } = stage.fluid as Fluid;
  if (loopsOf(stage).length > 0) return false;
  const valids = new Set(inputs.map(({ valid }) => valid));
  const nodes = stage.nodes.map((node): Node =>
    node.op === 'input' && valids.has(node.port) ? { op: 'const', width: 1, args: [], value: 0n } : node,
  );
  const starved = rebuild({ ...stage, nodes, signals: [], stores: [] }, fold);
  return outputs.some(({ valid }) => {
    const node = starved.nodes[starved.outputs[valid].node];
    return node.op !== 'const' || node.value !== 0n;
  });
}

/**
 * The links that go forward in a depth-first search. It starts from the stages that need no token, then from those
 * that the outside feeds, and takes the widest link first. The others close rings, and keep their registers.
 */
function forwardLinks(pipe: Graph): Link[] {
  const { links } = pipe.fluid as Fluid;
  const widthOf = (link: Link): number => portAt(pipe, link, 'from')?.width ?? 0;
  const between = links.filter((link) => stagesOf(pipe, link)).sort((a, b) => widthOf(b) - widthOf(a));
  const readers = pipe.instances.map((): number[] => []);
  for (const { from, to } of between) readers[from.instance as number].push(to.instance as number);

  const stages = [...readers.keys()].filter((index) => pipe.instances[index].graph.fluid);
  const graphs = new Set(stages.map((index) => pipe.instances[index].graph));
  const starting = new Set([...graphs].filter(startsByItself));
  const roots = [
    ...stages.filter((index) => starting.has(pipe.instances[index].graph)),
    ...links.flatMap(({ from, to }) => (from.instance === undefined ? (to.instance ?? []) : [])),
    ...stages,
  ];
  const order = postOrder(roots, (stage) => readers[stage]).reverse();
  const [merged, forward] = [between.filter((link) => link.through), between.filter(goesWith(order))];
  return merged.every(goesWith(order)) ? forward : despite(pipe, merged, forward, order);
}

function goesWith(order: readonly number[]): (link: Link) => boolean {
  const places: number[] = [];
  order.forEach((stage, place) => (places[stage] = place));
  return ({ from, to }) => places[from.instance as number] < places[to.instance as number];
}

/** Earlier merges that went against the order stand. Adds to them each forward link that closes no ring. */
function despite(
  pipe: Graph,
  merged: readonly Link[],
  forward: readonly Link[],
  order: readonly number[],
): Link[] {
  const writers = pipe.instances.map((): number[] => []);
  for (const { from, to } of merged) writers[to.instance as number].push(from.instance as number);
  // Most links also go with an order that those merges allow, and need no search.
  const isSafe = goesWith(postOrder(order, (stage) => writers[stage]));
  const links = [...merged, ...forward.filter(isSafe)];
  for (const link of forward) if (!isSafe(link) && !ringIn(pipe, [...links, link])) links.push(link);
  return links;
}

export function collapse(pipe: Graph): Graph {
  const open = openPipes(pipe, () => true);
  return fallThrough(open, new Set(forwardLinks(open)));
}

/** The pipe as it is, but that the links with which its collapsed form starts can be held, so that the rest drains. */
export function drainable(pipe: Graph): Graph {
  const open = openPipes(pipe, () => true);
  const forward = forwardLinks(open);
  const fed = new Set(forward.map(({ to }) => to.instance));
  const held = open.instances.map(() => new Set<number>());
  for (const { from } of forward) if (!fed.has(from.instance)) held[from.instance as number].add(from.port);
  const instances = open.instances.map((instance, index) =>
    held[index].size > 0 ? { ...instance, graph: holdable(instance.graph, held[index]) } : instance,
  );
  return { ...open, instances };
}
