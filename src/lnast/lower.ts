// The SSA lowering from LNAST to LGraph. It decides what is a net, a flop, a latch, a memory or a process.
//
// Any block can be a process, which is always right but slow. So combinational blocks (`lower/comb.ts`) and
// clocked blocks (`lower/clocked.ts`) are run symbolically (`lower/execution.ts`) to give dataflow, and only
// what remains becomes a process (`lower/processes.ts`).

import type { Design, Graph } from '../lgraph/graph.js';
import type { Warn } from '../support/diagnostics.js';
import { Reuse } from '../support/reuse.js';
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

function usagesIn({ items }: Module): [Block, Usage][] {
  return items.flatMap((item) =>
    item.kind === 'block' ? [[item, usageOf(item.body)] as [Block, Usage]] : [],
  );
}

/** With `reuse`, a module that was lowered before gives the same graph. */
export function lower({ top, timescale }: Tree, warn: Warn, reuse = new Reuse()): Design {
  const modules = modulesOf(top);
  const usages = new Map(
    modules.flatMap((module) => reuse.keep(`usages ${reuse.identity(module)}`, () => usagesIn(module))),
  );
  const graphs = new Map<Module, Graph>();
  const surroundings: Surroundings = {
    usages,
    triggerSources: triggerSources(modules, usages),
    graphOf: (module) => graphs.get(module) as Graph,
    warn: withoutRepeats(warn),
  };
  for (const module of modules) {
    const children = module.items.flatMap((item) =>
      item.kind === 'instance' ? [surroundings.graphOf(item.module)] : [],
    );
    const sources = module.variables.flatMap((variable, at) =>
      surroundings.triggerSources.has(variable) ? [at] : [],
    );
    const key = `graph ${[module, ...new Set(children)].map((part) => reuse.identity(part))} ${sources}`;
    graphs.set(
      module,
      reuse.keep(key, () => lowerModule(module, surroundings)),
    );
  }
  return { top: surroundings.graphOf(top), timescale };
}
