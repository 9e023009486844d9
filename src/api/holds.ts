// Pokes of nets. A net can be held only in a build that has registers for that, in every instance of its module.

import type { MachineHost } from '../../runtime/machine.js';
import type { Graph, NodeId } from '../lgraph/graph.js';
import { subscriptsOf } from '../lgraph/names.js';
import { stayAwakeWhileForced } from '../passes/fluid/sleep.js';
import { allowForce, forceRegisters } from '../passes/force.js';
import { Build } from './build.js';
import type { Recipe } from './recipe.js';
import { targetOf } from './targets.js';

const holdable = new WeakMap<Build, readonly string[]>();

/** It can also hold what an `earlier` build of the recipe can. */
export function buildHolding(
  recipe: Recipe,
  nets: Iterable<string>,
  host: MachineHost,
  earlier?: Build,
): Build {
  const all = [...new Set([...((earlier && holdable.get(earlier)) ?? []), ...nets])];
  const byGraph = new Map<Graph, Map<string, NodeId>>();
  for (const net of all) {
    const { graph, signal, element } = targetOf(recipe.closed, net);
    if (!('nodes' in signal)) continue;
    const own = signal.name + subscriptsOf(signal.dimensions, element);
    byGraph.set(graph, (byGraph.get(graph) ?? new Map<string, NodeId>()).set(own, signal.nodes[element]));
  }
  const closed = all.length > 0 ? stayAwakeWhileForced(allowForce(recipe.closed, byGraph)) : recipe.closed;
  const build = new Build(recipe, closed, host);
  holdable.set(build, all);
  return build;
}

export function canHold(build: Build, net: string): boolean {
  return (
    build.field(forceRegisters(net).enable) !== undefined || (holdable.get(build)?.includes(net) ?? false)
  );
}

/** With no bits, the net follows its drivers. */
export function writeHold(build: Build, net: string, bits: bigint | undefined): void {
  const { enable, value } = forceRegisters(net);
  build.field(enable)?.write(bits === undefined ? 0n : 1n);
  if (bits !== undefined) build.field(value)?.write(bits);
}
