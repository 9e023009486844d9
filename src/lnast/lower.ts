// The SSA lowering from LNAST to LGraph. It decides what is a net, a flop, a latch, a memory or a process.
//
// Any block can be a process, which is always right but slow. So combinational blocks (`lower/comb.ts`) and
// clocked blocks (`lower/clocked.ts`) are run symbolically (`lower/execution.ts`) to give dataflow, and only
// what remains becomes a process (`lower/processes.ts`).

import type { Design, Graph } from '../lgraph/graph.js';
import type { Warn } from '../support/diagnostics.js';
import { formatLocation } from '../support/source.js';
import { lowerModule, type Surroundings } from './lower/module.js';
import { triggerSources } from './lower/trigger-sources.js';
import { usageOf, type Usage } from './lower/usage.js';
import { modulesOf } from './modules.js';
import type { Block, Module, Tree } from './tree.js';

/** One text of a module is lowered for each set of parameters, but is worth each warning only once. */
function withoutRepeats(warn: Warn): Warn {
  const given = new Set<string>();
  return (loc, message) => {
    const key = `${formatLocation(loc)} ${message}`;
    if (!given.has(key)) warn(loc, message);
    given.add(key);
  };
}

export function lower({ top, timescale }: Tree, warn: Warn): Design {
  const modules = modulesOf(top);
  const usages = new Map<Block, Usage>();
  for (const { items } of modules) {
    for (const item of items) if (item.kind === 'block') usages.set(item, usageOf(item.body));
  }
  const graphs = new Map<Module, Graph>();
  const surroundings: Surroundings = {
    usages,
    triggerSources: triggerSources(modules, usages),
    graphOf: (module) => graphs.get(module) as Graph,
    warn: withoutRepeats(warn),
  };
  for (const module of modules) graphs.set(module, lowerModule(module, surroundings));
  return { top: surroundings.graphOf(top), timescale };
}
